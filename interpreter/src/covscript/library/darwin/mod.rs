//! The `darwin` extension: drawing in a terminal.

mod picture;

use std::{
    cell::{RefCell, RefMut},
    fs,
    rc::Rc,
    time::{Duration, Instant},
};

pub(super) use self::picture::Pixel;
use self::picture::{COLOURS, MAX_SIDE, Picture, Point};
use super::{State, character, console, mismatch, nothing, numbers::real, object, streams};
use crate::{
    Cause,
    covscript::whole,
    error::{Result, TrapKind, thrown},
    native::{NativeFn, bytes, path},
    runtime::Runtime,
    value::Value,
};

/// Coordinates are kept within this, so that a line far outside a picture is still soon drawn.
const MAX_COORDINATE: i64 = 1 << 16;

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("darwin.pixel", |_, args| {
        Ok(Value::wrap(Pixel {
            char: character(&args[0])?,
            front: colour(&args[1])?,
            back: colour(&args[2])?,
        }))
    }),
    ("darwin.picture", |runtime, args| {
        Ok(Value::wrap(Drawable(Rc::new(sized(runtime, args)?.into()))))
    }),
    ("darwin.load", load),
    ("darwin.exit", |_, _| Err(TrapKind::Stop(Cause::Exit(0)).into())),
    ("darwin.is_kb_hit", console::has_key),
    ("darwin.get_kb_hit", |runtime, _| key(runtime).map(|key| Value::Byte(key.into()))),
    ("darwin.fit_drawable", |runtime, _| {
        fit(runtime);
        nothing(runtime)
    }),
    ("darwin.get_drawable", |runtime, _| {
        Ok(Value::wrap(Drawable(screen(runtime).picture.clone())))
    }),
    ("darwin.update_drawable", |runtime, _| show(runtime).and_then(|()| nothing(runtime))),
    ("darwin.set_frame_limit", |runtime, args| {
        screen(runtime).frame_time =
            Duration::try_from_secs_f64(real(&args[0]).recip()).unwrap_or_default();
        nothing(runtime)
    }),
    ("darwin.set_draw_line_precision", |runtime, _| nothing(runtime)),
    ("darwin.ui.message_box", |runtime, args| {
        dialog(runtime, args, bytes(&args[2])?).and_then(|_| nothing(runtime))
    }),
    ("darwin.ui.input_box", input_box),
    ("darwin.core.get_char", |_, args| Ok(Value::Byte(pixel(&args[0])?.char.into()))),
    ("darwin.core.get_front_color", |_, args| Ok(Value::Int(pixel(&args[0])?.front.into()))),
    ("darwin.core.get_back_color", |_, args| Ok(Value::Int(pixel(&args[0])?.back.into()))),
    ("darwin.core.set_char", |runtime, args| {
        restyle(runtime, args, Pixel { char: character(&args[1])?, ..pixel(&args[0])? })
    }),
    ("darwin.core.set_front_color", |runtime, args| {
        restyle(runtime, args, Pixel { front: colour(&args[1])?, ..pixel(&args[0])? })
    }),
    ("darwin.core.set_back_color", |runtime, args| {
        restyle(runtime, args, Pixel { back: colour(&args[1])?, ..pixel(&args[0])? })
    }),
    ("darwin.drawable.get_width", |_, args| Ok(picture(&args[0])?.width.into())),
    ("darwin.drawable.get_height", |_, args| Ok(picture(&args[0])?.height.into())),
    ("darwin.drawable.resize", |runtime, args| {
        *picture(&args[0])? = sized(runtime, &args[1..])?;
        nothing(runtime)
    }),
    ("darwin.drawable.clear", |runtime, args| {
        picture(&args[0])?.fill(Pixel::BLANK);
        nothing(runtime)
    }),
    ("darwin.drawable.get_pixel", |_, args| {
        picture(&args[0])?
            .get(point(&args[1..])?)
            .map(Value::wrap)
            .ok_or_else(|| thrown("the point is outside the picture"))
    }),
    ("darwin.drawable.fill", |runtime, args| {
        draw(runtime, args, |picture, _, pixel| picture.fill(pixel))
    }),
    ("darwin.drawable.draw_pixel", |runtime, args| {
        draw(runtime, args, |picture, points, pixel| picture.set(points[0], pixel))
    }),
    ("darwin.drawable.draw_line", |runtime, args| {
        draw(runtime, args, |picture, points, pixel| picture.line(points[0], points[1], pixel))
    }),
    ("darwin.drawable.draw_rect", |runtime, args| {
        draw(runtime, args, |picture, points, pixel| picture.outline(&rectangle(points), pixel))
    }),
    ("darwin.drawable.fill_rect", |runtime, args| {
        draw(runtime, args, |picture, points, pixel| picture.shape(&rectangle(points), pixel))
    }),
    ("darwin.drawable.draw_triangle", |runtime, args| draw(runtime, args, Picture::outline)),
    ("darwin.drawable.fill_triangle", |runtime, args| draw(runtime, args, Picture::shape)),
    ("darwin.drawable.draw_string", |runtime, args| {
        picture(&args[0])?.text(point(&args[1..])?, bytes(&args[3])?, pixel(&args[4])?);
        nothing(runtime)
    }),
    ("darwin.drawable.draw_picture", |runtime, args| {
        let other = picture(&args[3])?.clone();
        picture(&args[0])?.paste(point(&args[1..])?, &other);
        nothing(runtime)
    }),
    ("darwin.drawable.save_to_file", |runtime, args| {
        fs::write(path(runtime, &args[1])?, picture(&args[0])?.encode())
            .map_err(|error| thrown(error.to_string()))?;
        nothing(runtime)
    }),
    ("darwin.drawable.load_from_file", |runtime, args| {
        let file =
            fs::File::open(path(runtime, &args[1])?).map_err(|error| thrown(error.to_string()))?;
        *picture(&args[0])? = runtime
            .read(file, usize::MAX)?
            .and_then(|data| Picture::decode(&data))
            .ok_or_else(|| thrown("the file is not a CDPF picture"))?;
        nothing(runtime)
    }),
];

pub(super) fn constant(name: &str) -> Option<Value> {
    COLOURS.iter().position(|&(it, _)| name.strip_prefix("darwin.") == Some(it)).map(Value::from)
}

pub(super) struct Drawable(Rc<RefCell<Picture>>);

#[derive(Default)]
pub(super) struct Screen {
    picture: Rc<RefCell<Picture>>,
    frame_time: Duration,
    last_shown: Option<Instant>,
}

fn screen(runtime: &mut Runtime) -> &mut Screen {
    &mut runtime.library_state::<State>().screen
}

fn picture(value: &Value) -> Result<RefMut<'_, Picture>> {
    Ok(object::<Drawable>(value, "a picture")?.0.borrow_mut())
}

fn pixel(value: &Value) -> Result<Pixel> {
    object(&value.plain(), "a pixel").copied()
}

fn colour(value: &Value) -> Result<u8> {
    u8::try_from(whole(value)?)
        .ok()
        .filter(|&it| usize::from(it) < COLOURS.len())
        .ok_or_else(|| mismatch("a colour", value))
}

fn restyle(runtime: &Runtime, args: &[Value], new: Pixel) -> Result<Value> {
    args[0].clone().assign(Value::wrap(new));
    nothing(runtime)
}

fn point(args: &[Value]) -> Result<Point> {
    Ok([whole(&args[0])?, whole(&args[1])?].map(|it| it.clamp(-MAX_COORDINATE, MAX_COORDINATE)))
}

fn sized(runtime: &Runtime, args: &[Value]) -> Result<Picture> {
    let [width, height] =
        point(args)?.map(|it| usize::try_from(it).ok().filter(|&it| it <= MAX_SIDE));
    let (width, height) = width
        .zip(height)
        .ok_or_else(|| thrown(format!("a picture's sides are from 0 to {MAX_SIDE}")))?;
    runtime.reserve(width * height * size_of::<Pixel>()).map(|()| Picture::new(width, height))
}

/// The corners for a position and a size; none if that is empty.
fn rectangle(points: &[Point]) -> Vec<Point> {
    let ([x, y], [width, height]) = (points[0], points[1]);
    let (right, bottom) = (x + width - 1, y + height - 1);
    if width > 0 && height > 0 {
        vec![[x, y], [right, y], [right, bottom], [x, bottom]]
    } else {
        Vec::new()
    }
}

/// The arguments are a picture, pairs of coordinates and a pixel.
fn draw(
    runtime: &Runtime,
    args: &[Value],
    draw: fn(&mut Picture, &[Point], Pixel),
) -> Result<Value> {
    let points: Vec<_> = args[1..].chunks_exact(2).map(point).collect::<Result<_>>()?;
    draw(&mut *picture(&args[0])?, &points, pixel(&args[args.len() - 1])?);
    nothing(runtime)
}

fn load(runtime: &mut Runtime, _: &[Value]) -> Result<Value> {
    runtime.host.set_echo(false);
    runtime.farewell = [console::CLEAR, console::SHOW_CURSOR].concat();
    screen(runtime).frame_time = Duration::from_secs(1) / 30;
    fit(runtime);
    console::send(runtime, &[console::HIDE_CURSOR, console::CLEAR].concat())
}

fn fit(runtime: &mut Runtime) {
    let (width, height) = runtime.host.terminal_size();
    let (size, mut picture) = (
        (usize::from(width).min(MAX_SIDE), usize::from(height).min(MAX_SIDE)),
        screen(runtime).picture.borrow_mut(),
    );
    if (picture.width, picture.height) != size {
        *picture = Picture::new(size.0, size.1);
    }
}

fn show(runtime: &mut Runtime) -> Result<()> {
    let Screen { picture, frame_time, last_shown } = screen(runtime);
    let (frame, wait) = (
        picture.borrow().render(),
        last_shown.map_or(Duration::ZERO, |it| frame_time.saturating_sub(it.elapsed())),
    );
    runtime.host.write(&frame)?;
    runtime.sleep(wait)?;
    screen(runtime).last_shown = Some(Instant::now());
    Ok(())
}

fn key(runtime: &mut Runtime) -> Result<u8> {
    console::key(runtime)?.ok_or_else(|| "the input has ended, and no key will come".into())
}

/// Shows a title, a message and `last_line` in the middle of the screen, and waits for a key.
fn dialog(runtime: &mut Runtime, args: &[Value], last_line: &[u8]) -> Result<u8> {
    const TITLE: Pixel = Pixel { char: b' ', front: 0, back: 4 };
    const BODY: Pixel = Pixel { char: b' ', front: 1, back: 0 };
    let lines = [bytes(&args[0])?, bytes(&args[1])?, last_line];
    let mut window =
        Picture::new(lines.iter().map(|it| it.len() + 4).max().unwrap_or(0).min(MAX_SIDE), 6);
    window.fill(BODY);
    window.line([0, 0], [window.width as i64, 0], TITLE);
    lines
        .into_iter()
        .zip([(0, TITLE), (2, BODY), (4, TITLE)])
        .for_each(|(line, (y, style))| window.text([2, y], line, style));
    fit(runtime);
    let mut whole = screen(runtime).picture.borrow().clone();
    whole.paste(
        [(whole.width as i64 - window.width as i64) / 2, (whole.height as i64 - 6) / 2],
        &window,
    );
    runtime.host.write(&whole.render())?;
    key(runtime)
}

fn input_box(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let mut line = bytes(&args[2])?.to_vec();
    loop {
        match dialog(runtime, args, &line)? {
            b'\n' | b'\r' => {
                return Ok(if matches!(args[3], Value::True) {
                    streams::as_value(runtime, &line)
                } else {
                    line[..].into()
                });
            }
            0x08 | 0x7f => _ = line.pop(),
            key => line.push(key),
        }
        runtime.check_interrupt()?;
    }
}
