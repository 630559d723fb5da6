//! Files on any platform: reading typed text, and replacing a file whole or not at all.

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use tempfile::{NamedTempFile, TempPath};

use crate::text::printable;

/// Macros and keystroke files. Generated ones can be long.
const LARGEST_SCRIPT: u64 = 256 << 20;

/// A path as it may be shown on a terminal.
pub fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy()).into_owned()
}

/// A path as the user typed it, where `~/` is the home folder. A backslash parts folders, as on Windows,
/// unless a file has it in its name.
pub fn typed_path(text: &str) -> PathBuf {
    let text = &*if Path::new(text).exists() { text.to_owned() } else { text.replace('\\', "/") };
    match (text.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => PathBuf::from(text),
    }
}

pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// In lower case, without the dot.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Where this user's state is kept between runs.
pub fn state_folder() -> Option<PathBuf> {
    own_folder(["XDG_STATE_HOME", "LOCALAPPDATA"], ".local/state")
}

/// Where this user's preferences are.
pub fn configuration_folder() -> Option<PathBuf> {
    own_folder(["XDG_CONFIG_HOME", "APPDATA"], ".config")
}

fn own_folder(variables: [&str; 2], under_home: &str) -> Option<PathBuf> {
    let named = variables.into_iter().filter_map(std::env::var_os);
    let named = named.map(PathBuf::from).find(|folder| folder.is_absolute());
    Some(named.or_else(|| Some(std::env::home_dir()?.join(under_home)))?.join("ddn"))
}

/// Seconds since 1970: now, unless `SOURCE_DATE_EPOCH` fixes it.
pub fn date() -> i64 {
    let fixed = std::env::var("SOURCE_DATE_EPOCH").ok().and_then(|seconds| seconds.parse().ok());
    fixed.unwrap_or_else(|| jiff::Timestamp::now().as_second())
}

/// `2026-12-20 06:10`, in the user's time zone.
pub fn local_time(seconds: i64) -> String {
    let moment = jiff::Timestamp::from_second(seconds).unwrap_or_default();
    moment.to_zoned_datetime(jiff::tz::TimeZone::system()).strftime("%Y-%m-%d %H:%M").to_string()
}

/// Reads the rest of a file onto `bytes`, unless the whole would be over `limit`.
pub fn read_rest(file: &mut File, bytes: &mut Vec<u8>, limit: u64) -> Result<()> {
    let too_large = || format!("it is larger than the limit of {} MiB", limit >> 20);
    let size = file.metadata()?.len();
    ensure!(size <= limit, too_large());
    bytes.try_reserve_exact(size as usize).context("there is not enough memory to read it")?;
    file.take(limit + 1).read_to_end(bytes)?;
    ensure!(bytes.len() as u64 <= limit, too_large());
    Ok(())
}

/// Threads may do this to one file at once.
#[cfg(unix)]
pub fn read_at(file: &File, offset: u64, bytes: &mut [u8]) -> std::io::Result<()> {
    std::os::unix::fs::FileExt::read_exact_at(file, bytes, offset)
}

#[cfg(not(unix))]
pub fn read_at(mut file: &File, offset: u64, bytes: &mut [u8]) -> std::io::Result<()> {
    static SEEKING: std::sync::Mutex<()> = std::sync::Mutex::new(());
    let _alone = SEEKING.lock();
    std::io::Seek::seek(&mut file, std::io::SeekFrom::Start(offset))?;
    file.read_exact(bytes)
}

/// UTF-16 text as UTF-8, whether or not it has a byte-order mark; `None` for anything else.
pub fn from_utf16(bytes: &[u8]) -> Option<String> {
    let encoding = match bytes {
        [0xFF, 0xFE, ..] | [1..=127, 0, 1..=127, 0, ..] => encoding_rs::UTF_16LE,
        [0xFE, 0xFF, ..] | [0, 1..=127, 0, 1..=127, ..] => encoding_rs::UTF_16BE,
        _ => return None,
    };
    Some(encoding.decode_with_bom_removal(bytes).0.into_owned())
}

/// Reads text as editors save it: UTF-8 or UTF-16, with any line ends, which become `\n`.
pub fn read_script(path: &Path) -> Result<String> {
    read_whole(path).and_then(decode_script).with_context(|| shown(path))
}

/// Likewise, but a spreadsheet's own Western code page will do.
pub fn read_table(path: &Path) -> Result<String> {
    let decode = |bytes: Vec<u8>| match from_utf16(&bytes).is_some()
        || std::str::from_utf8(&bytes).is_ok()
    {
        true => decode_script(bytes),
        false => decode_script(encoding_rs::WINDOWS_1252.decode(&bytes).0.into_owned().into()),
    };
    read_whole(path).and_then(decode).with_context(|| shown(path))
}

fn read_whole(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    read_rest(&mut File::open(path)?, &mut bytes, LARGEST_SCRIPT)?;
    let is_packed =
        [&b"PK\x03\x04"[..], b"\xD0\xCF\x11\xE0", b"{\\rtf"].iter().any(|it| bytes.starts_with(it));
    ensure!(
        !is_packed,
        "it is a spreadsheet's or a word processor's own file; save it as CSV or plain text"
    );
    Ok(bytes)
}

fn decode_script(bytes: Vec<u8>) -> Result<String> {
    let text = match from_utf16(&bytes).map_or_else(|| String::from_utf8(bytes), Ok) {
        Ok(text) => text,
        Err(error) => {
            let sound = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            let line = 1 + memchr::memchr_iter(b'\n', sound).count();
            bail!("line {line} is not UTF-8 text; save the file as UTF-8 or UTF-16")
        }
    };
    // DOS editors end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    Ok(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"))
}

pub fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    let create = |name: &Path| File::options().read(true).write(true).create_new(true).open(name);
    // Made here and not by `tempfile`, so that it gets the permissions of an ordinary new file.
    tempfile::Builder::new().prefix(".ddn").suffix(".tmp").make_in(folder_of(path), create)
}

/// A limit on file size should fail the write, as a full disk does, and not end the process.
pub fn survive_size_limit() {
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default());
}

/// Makes a new name in a folder survive a loss of power, where the platform can.
pub fn sync_folder_of(path: &Path) {
    let _ = File::open(folder_of(path)).and_then(|folder| folder.sync_all());
}

/// Keeps other ddn processes from rewriting some files until the result is dropped. The locks are on their
/// folders, where the platform allows that, since the files themselves are replaced.
pub fn lock_folders_of<'a>(paths: impl Iterator<Item = &'a PathBuf>) -> Vec<File> {
    // Each once, and in an order that all processes agree on.
    let folders: std::collections::BTreeSet<&Path> = paths.map(|path| folder_of(path)).collect();
    folders.into_iter().flat_map(File::open).filter(|folder| folder.lock().is_ok()).collect()
}

/// Gives a file the permissions of the one that it is to replace and, where that is allowed, its owners.
pub fn copy_access(old: &File, new: &File) -> io::Result<()> {
    let metadata = old.metadata()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(new, Some(metadata.uid()), Some(metadata.gid()))
            .or_else(|_| fchown(new, None, Some(metadata.gid())));
    }
    new.set_permissions(metadata.permissions())
}

/// `user@host`, or as much of that as is known.
pub fn user() -> String {
    let first_of = |names: &[&str]| names.iter().find_map(|name| std::env::var(name).ok());
    let user = first_of(&["USER", "LOGNAME", "USERNAME"]).unwrap_or("a user".to_owned());
    let host = first_of(&["HOSTNAME", "COMPUTERNAME"])
        .or_else(|| std::fs::read_to_string("/etc/hostname").ok());
    host.map_or(user.clone(), |host| format!("{user}@{}", host.trim()))
}

/// Whether `path` still leads to this open file.
pub fn is_same(file: &File, path: &Path) -> bool {
    let open = file.try_clone().and_then(same_file::Handle::from_file);
    matches!((open, same_file::Handle::from_path(path)), (Ok(open), Ok(named)) if open == named)
}

/// A file that is written in full, but is not in its place until it is committed.
#[derive(Debug)]
pub struct Staged {
    temporary: TempPath,
    path: PathBuf,
}

impl Staged {
    pub fn write(path: &Path, contents: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<Self> {
        // Writing through a link replaces the file that it leads to, and keeps the link.
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let temporary = temporary_beside(&path)?;
        if let Ok(old) = path.metadata() {
            ensure!(old.is_file(), "it is not an ordinary file");
            ensure!(!old.permissions().readonly(), "it is read-only");
            temporary.as_file().set_permissions(old.permissions())?;
        }
        let mut out = BufWriter::with_capacity(1 << 16, temporary.as_file());
        contents(&mut out)?;
        out.into_inner().map_err(io::IntoInnerError::into_error)?;
        // Only a file that takes the place of another has something to lose to a power cut.
        if path.exists() {
            temporary.as_file().sync_data()?;
        }
        Ok(Self { temporary: temporary.into_temp_path(), path })
    }

    pub fn commit(self) -> Result<()> {
        self.temporary
            .persist(&self.path)
            .with_context(|| format!("cannot write {}", shown(&self.path)))?;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scripts_read_the_same_however_they_were_saved() {
        let utf16: Vec<u8> = "\u{FEFF}é\r\nb".encode_utf16().flat_map(u16::to_le_bytes).collect();
        for saved in [utf16, "\u{FEFF}é\rb\u{1A}".into(), "é\r\nb".into()] {
            assert_eq!(decode_script(saved).unwrap(), "é\nb");
        }
        let error = decode_script(b"a\n\xE9".to_vec()).unwrap_err();
        assert!(error.to_string().starts_with("line 2 is not UTF-8"));
    }
}
