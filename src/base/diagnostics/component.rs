//! What can be wrong with a Vue or Svelte component, apart from the code in its scripts.

use super::Problem;
use super::source::printable;
use crate::base::Span;

/// `message` says what is wrong at `span`: "This `<script>` is never closed".
pub fn malformed(span: Span, message: &str) -> Problem {
    Problem::error("malformed-component", span, printable(message))
        .help("correct it; until then this component's declarations may be incomplete")
}

/// `form` is as in "A Pug template", and `loss` as in "its slots are not declared".
pub fn unhandled(span: Span, form: &str, loss: &str, help: &str) -> Problem {
    Problem::warning("unhandled-form", span, format!("{} is not read, so {loss}", printable(form))).help(help)
}
