//! The line that is being typed: editing, history, and completion of file names.

use super::event::{Direction, Key};
use crate::files;

/// Longer than any path, and short enough to redraw at every key.
const LONGEST_LINE: usize = 10_000;

#[derive(Debug, Default)]
pub struct Editor {
    pub text: String,
    /// In bytes.
    pub cursor: usize,
    history: Vec<String>,
    /// How far back in the history the line came from; 0 if it is new.
    recalled: usize,
}

impl Editor {
    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// Ends the line, and remembers it.
    pub fn take(&mut self) -> String {
        let line = std::mem::take(&mut self.text);
        if !line.trim().is_empty() && self.history.last() != Some(&line) {
            self.history.push(line.clone());
        }
        (self.cursor, self.recalled) = (0, 0);
        line
    }

    pub fn insert(&mut self, text: &str) {
        self.text.insert_str(self.cursor, text);
        self.cursor += text.len();
    }

    pub fn edit(&mut self, key: Key) {
        let before = self.text.floor_char_boundary(self.cursor.saturating_sub(1));
        let after = self.text.ceil_char_boundary(self.cursor + 1);
        match key {
            Key::Character(character) if self.text.len() < LONGEST_LINE => {
                self.insert(&character.to_string())
            }
            Key::Backspace => self.erase(before, self.cursor),
            Key::Delete | Key::Control('d') => self.erase(self.cursor, after),
            Key::Escape => self.erase(0, self.text.len()),
            Key::Control('u') => self.erase(0, self.cursor),
            Key::Control('k') => self.erase(self.cursor, self.text.len()),
            Key::Control('w') => {
                let word = self.text[..self.cursor].trim_end().rfind([' ', ',', '/']);
                self.erase(word.map_or(0, |mark| (mark + 1).min(before)), self.cursor);
            }
            Key::Arrow(Direction::Left) | Key::Control('b') => self.cursor = before,
            Key::Arrow(Direction::Right) | Key::Control('f') => self.cursor = after,
            Key::Home | Key::Control('a') => self.cursor = 0,
            Key::End | Key::Control('e') => self.cursor = self.text.len(),
            Key::Arrow(Direction::Up) | Key::Control('p') => self.recall(self.recalled + 1),
            Key::Arrow(Direction::Down) | Key::Control('n') if self.recalled > 0 => {
                self.recall(self.recalled - 1)
            }
            _ => {}
        }
    }

    fn erase(&mut self, start: usize, end: usize) {
        self.text.drain(start..end);
        self.cursor = start;
    }

    fn recall(&mut self, back: usize) {
        if let Some(index) = self.history.len().checked_sub(back) {
            self.text = self.history.get(index).cloned().unwrap_or_default();
            (self.cursor, self.recalled) = (self.text.len(), back);
        }
    }

    /// Lengthens the file name as far as every match agrees. Returns the matches if there are several.
    pub fn complete_file_name(&mut self) -> Vec<String> {
        let (folder, start) = self.text.split_at(self.text.rfind('/').map_or(0, |slash| slash + 1));
        let listing = files::typed_path(if folder.is_empty() { "." } else { folder }).read_dir();
        let with_slash = |item: std::fs::DirEntry| {
            let name = item
                .file_name()
                .into_string()
                .ok()
                .filter(|name| !name.contains(char::is_control))?;
            let is_offered =
                name.starts_with(start) && (!name.starts_with('.') || start.starts_with('.'));
            is_offered.then(|| name + if item.path().is_dir() { "/" } else { "" })
        };
        let mut matches: Vec<String> =
            listing.into_iter().flatten().flatten().filter_map(with_slash).collect();
        matches.sort();
        if let (Some(first), Some(last)) = (matches.first(), matches.last()) {
            let agreed =
                first.chars().zip(last.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a);
            self.text = folder.chars().chain(agreed).collect();
            self.cursor = self.text.len();
        }
        if matches.len() > 1 { matches } else { Vec::new() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn editing_keeps_to_whole_characters_and_history_goes_both_ways() {
        let mut editor = Editor::default();
        editor.insert("aéb");
        let keys = [
            Key::Arrow(Direction::Left),
            Key::Backspace,
            Key::Home,
            Key::Character('図'),
            Key::Delete,
        ];
        keys.into_iter().for_each(|key| editor.edit(key));
        assert_eq!(editor.take(), "図b");
        editor.insert("second");
        editor.take();
        "pppn".chars().for_each(|letter| editor.edit(Key::Control(letter)));
        assert_eq!(editor.text, "second");
    }

    #[test]
    fn completion_goes_as_far_as_the_matches_agree() {
        let folder = tempfile::tempdir().unwrap();
        for name in ["plan-a.dxf", "plan-b.dxf", "other"] {
            std::fs::write(folder.path().join(name), "").unwrap();
        }
        let mut editor = Editor::default();
        editor.insert(&format!("{}/pl", folder.path().display()));
        assert_eq!(editor.complete_file_name(), ["plan-a.dxf", "plan-b.dxf"]);
        assert!(editor.text.ends_with("/plan-"));
    }
}
