//! Digests, ciphers and Base64.

use aes::cipher::{Block, BlockDecrypt, BlockEncrypt, KeyInit};
use base64::{Engine, engine::general_purpose::STANDARD};
use sha2::Digest;

use super::{files, int, lossy};
use crate::{
    error::{Result, Trap},
    native::{NativeFn, bytes},
    runtime::Runtime,
    value::Value,
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] =
    &[
        ("md5.md5", digest::<md5::Md5>),
        ("sha.sha1", digest::<sha1::Sha1>),
        ("sha.sha256", digest::<sha2::Sha256>),
        ("base64.base64", |runtime, args| {
            let text = bytes(&args[0])?;
            runtime.reserve(text.len() / 3 * 4)?;
            if encodes(&args[1])? {
                Ok(STANDARD.encode(text).as_str().into())
            } else {
                Ok(STANDARD
                    .decode(text)
                    .map_err(|error| format!("the text is not Base64: {error}"))?[..]
                    .into())
            }
        }),
        ("aes.aes", |_, args| {
            let key = |length| {
                bytes(&args[1])?
                    .get(..length)
                    .ok_or_else(|| Trap::from(format!("the key is shorter than {length} bytes")))
            };
            match int(&args[2]) {
                128 => blocks::<aes::Aes128>(&args[0], key(16)?, &args[3]),
                192 => blocks::<aes::Aes192>(&args[0], key(24)?, &args[3]),
                256 => blocks::<aes::Aes256>(&args[0], key(32)?, &args[3]),
                _ => Err("a key has 128, 192 or 256 bits".into()),
            }
        }),
        ("des.des", |_, args| blocks::<des::Des>(&args[0], &int(&args[1]).to_be_bytes(), &args[2])),
        ("des.des3", |_, args| {
            blocks::<des::TdesEde2>(
                &args[0],
                [&args[1], &args[2]].map(|it| int(it).to_be_bytes()).as_flattened(),
                &args[3],
            )
        }),
        ("rc.rc4", |_, args| {
            use rc4::{KeyInit, StreamCipher};
            let (mut text, key) = (bytes(&args[0])?.to_vec(), bytes(&args[1])?);
            rc4::Rc4::new_from_slice(&key[..key.len().min(256)])
                .map_err(|_| "the key is empty")?
                .apply_keystream(&mut text);
            Ok(text[..].into())
        }),
    ];

fn digest<D: Digest>(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    Ok(hex::encode(D::digest(files::content(runtime, &args[0])?)).as_str().into())
}

fn encodes(operation: &Value) -> Result<bool> {
    match lossy(operation)?.as_str() {
        "encode" => Ok(true),
        "decode" => Ok(false),
        other => Err(format!("`{other}` is not `encode` or `decode`").into()),
    }
}

fn blocks<C: KeyInit + BlockEncrypt + BlockDecrypt>(
    text: &Value,
    key: &[u8],
    operation: &Value,
) -> Result<Value> {
    let (cipher, mut text, encodes) = (
        C::new_from_slice(key).map_err(|_| "the key has the wrong length")?,
        bytes(text)?.to_vec(),
        encodes(operation)?,
    );
    if text.len() % C::block_size() != 0 {
        return Err(format!("the text's length must be a multiple of {}", C::block_size()).into());
    }
    for block in text.chunks_mut(C::block_size()).map(Block::<C>::from_mut_slice) {
        if encodes { cipher.encrypt_block(block) } else { cipher.decrypt_block(block) }
    }
    Ok(text[..].into())
}
