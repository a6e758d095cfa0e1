//! Stands between swc's lexer and its parser, to end a parse that would not end well.

use crate::base::stack;
use std::cell::Cell;
use swc_core::atoms::Atom;
use swc_core::common::{BytePos, Span as SwcSpan};
use swc_ecma_ast::EsVersion;
use swc_ecma_parser::error::Error;
use swc_ecma_parser::input::Tokens;
use swc_ecma_parser::unstable::{Token, TokenAndSpan, TokenFlags, TokenValue};
use swc_ecma_parser::{Context, Lexer, SyntaxFlags};

/// swc's positions are the file's plus this, which leaves room for the code that wraps a fragment.
pub const BASE: u32 = 64;

/// Ample for the deepest nesting that is allowed, and a quarter of the stack.
const STACK_BUDGET: usize = 64 << 20;

pub struct Guard {
    stack_floor: usize,
    /// swc tries both readings of TypeScript's `<` and `(`, which nesting can make exponential.
    tokens_left: Cell<usize>,
    /// Where the parse was cut short.
    pub stopped_at: Cell<Option<u32>>,
}

impl Guard {
    pub fn new(length: usize) -> Self {
        let stack_floor = stack::position().saturating_sub(STACK_BUDGET);
        Guard { stack_floor, tokens_left: Cell::new(16 * length + 20_000_000), stopped_at: Cell::new(None) }
    }
}

#[derive(Clone)]
pub struct Guarded<'t> {
    pub lexer: Lexer<'t>,

    pub guard: &'t Guard,
}

impl Guarded<'_> {
    #[inline]
    fn guarded(&mut self, token: TokenAndSpan) -> TokenAndSpan {
        let left = self.guard.tokens_left.get();
        if left == 0 || stack::position() < self.guard.stack_floor {
            return self.stop(token);
        }
        self.guard.tokens_left.set(left - 1);
        token
    }

    #[cold]
    fn stop(&mut self, token: TokenAndSpan) -> TokenAndSpan {
        self.guard.tokens_left.set(0);
        self.guard.stopped_at.set(self.guard.stopped_at.get().or(Some(token.span.lo.0.saturating_sub(BASE))));
        TokenAndSpan::new(Token::Eof, token.span, true)
    }
}

macro_rules! delegate {
    ($(fn $name:ident(&self $(, $argument:ident: $ty:ty)*) $(-> $result:ty)?;)*) => {
        $(#[inline] fn $name(&self $(, $argument: $ty)*) $(-> $result)? { Tokens::$name(&self.lexer $(, $argument)*) })*
    };
    ($(fn $name:ident(&mut self $(, $argument:ident: $ty:ty)*) $(-> $result:ty)?;)*) => {
        $(#[inline] fn $name(&mut self $(, $argument: $ty)*) $(-> $result)? { Tokens::$name(&mut self.lexer $(, $argument)*) })*
    };
}

impl<'t> Tokens for Guarded<'t> {
    type Checkpoint = <Lexer<'t> as Tokens>::Checkpoint;

    #[inline]
    fn next_token(&mut self) -> TokenAndSpan {
        // swc tries a `type` or an `interface` with errors off, and keeps the token after it, broken or not. An attempt
        // that fails takes its errors back, so the lexer can always report.
        let context = self.lexer.ctx();
        self.lexer.set_ctx(context - Context::IgnoreError);
        let token = self.lexer.next_token();
        self.lexer.set_ctx(context);
        self.guarded(token)
    }

    fn scan_jsx_token(&mut self) -> TokenAndSpan {
        let token = Tokens::scan_jsx_token(&mut self.lexer);
        self.guarded(token)
    }

    delegate! {
        fn ctx(&self) -> Context;
        fn syntax(&self) -> SyntaxFlags;
        fn target(&self) -> EsVersion;
        fn checkpoint_save(&self) -> Self::Checkpoint;
        fn read_string(&self, span: SwcSpan) -> &str;
        fn read_atom(&self, span: SwcSpan) -> Atom;
        fn start_pos(&self) -> BytePos;
        fn end_pos(&self) -> BytePos;
        fn has_errors(&self) -> bool;
        fn diagnostic_checkpoint_save(&self) -> (usize, usize);
        fn token_flags(&self) -> TokenFlags;
        fn clone_token_value(&self) -> Option<TokenValue>;
        fn get_token_value(&self) -> Option<&TokenValue>;
    }

    delegate! {
        fn set_ctx(&mut self, ctx: Context);
        fn ctx_mut(&mut self) -> &mut Context;
        fn checkpoint_load(&mut self, checkpoint: Self::Checkpoint);
        fn try_load_lookahead(&mut self, checkpoint: Self::Checkpoint) -> bool;
        fn set_expr_allowed(&mut self, allow: bool);
        fn set_next_regexp(&mut self, start: Option<BytePos>);
        fn add_error(&mut self, error: Error);
        fn add_module_mode_error(&mut self, error: Error);
        fn take_errors(&mut self) -> Vec<Error>;
        fn diagnostic_checkpoint_load(&mut self, checkpoint: (usize, usize));
        fn take_script_module_errors(&mut self) -> Vec<Error>;
        fn set_defer_comments(&mut self, defer: bool);
        fn swap_defer_comments(&mut self, defer: bool) -> Option<bool>;
        fn finalize_comments(&mut self);
        fn update_token_flags(&mut self, update: impl FnOnce(&mut TokenFlags));
        fn take_token_value(&mut self) -> Option<TokenValue>;
        fn set_token_value(&mut self, value: Option<TokenValue>);
        fn first_token(&mut self) -> TokenAndSpan;
        fn scan_jsx_open_el_terminal_token(&mut self) -> TokenAndSpan;
        fn rescan_jsx_open_el_terminal_token(&mut self, reset: BytePos) -> TokenAndSpan;
        fn rescan_jsx_token(&mut self, reset: BytePos) -> TokenAndSpan;
        fn rescan_type_gt(&mut self, span: SwcSpan) -> TokenAndSpan;
        fn scan_jsx_identifier(&mut self, start: BytePos) -> TokenAndSpan;
        fn scan_jsx_attribute_value(&mut self) -> TokenAndSpan;
        fn rescan_template_token(&mut self, start: BytePos, start_with_back_tick: bool) -> TokenAndSpan;
    }
}
