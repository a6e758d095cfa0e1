//! Vue 3's single-file components.

use super::Translation;

pub fn translate(_source: &str, _file_name: &str) -> Translation {
    super::unread()
}
