//! The names that AWTK and awtk-mvvm bring with them.

use super::{Name, Names};

pub(super) const EVENTS: &str = "anim_end anim_once anim_start blur click component_close \
    component_open connect context_menu data double_click drag drag_end drag_start focus \
    global_key_down global_key_long_press global_key_up global_screen_saver global_vars_changed \
    im_action key_down key_down_before_children key_long_press key_up key_up_before_children \
    long_press model_change move move_resize pointer_down pointer_down_abort pointer_enter \
    pointer_leave pointer_move pointer_up resize timer value_changed value_changed_by_ui \
    value_changing widget_animator_end widget_animator_once widget_animator_start widget_load \
    window_close window_open window_to_background window_to_foreground window_will_open";

/// These ignore case, unlike the one other command, `fscript`.
pub(super) const COMMANDS: &str = "debug navigate nothing SendKey SetWidgetProp";

/// The properties of these come from a file or a device. `default` is AWTK-HMI's.
pub(super) const MODELS: &str = "app_conf app_conf_add app_conf_detail app_conf_edit array_dummy \
    conf_add conf_detail conf_edit csv default dummy file ini json json_array sub_view_model \
    sub_view_model_array ubjson ubjson_array ubson_array xml xml_array";

/// What an array model has, and what a list gives its rows.
pub(super) const ARRAY_MEMBERS: &str = "index item items selected_index set_selected";

/// The children that a widget such as `spin_box` or `dialog` makes for itself.
pub(super) const INNER_WIDGETS: &str = "button client dec dragger down inc title up";

pub(super) fn has(list: &str, text: &str) -> bool {
    list.split(' ').any(|it| it == text)
}

pub(super) fn names(list: &str, ignores_case: bool) -> Names {
    let name = |text: &str| Name { text: text.into(), place: None, ignores_case };
    Names { known: list.split(' ').map(name).collect(), is_open: false }
}
