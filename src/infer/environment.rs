//! The names that browsers and Node.js provide, as far as declarations must know them. Their types are not here.

use super::*;
use crate::syntax::ast::Imported;

/// The global values that start with a small letter. Those with a capital are too many to list, and are rarely made up.
#[rustfmt::skip]
fn is_small_global(name: &str) -> bool {
    matches!(name,
        "addEventListener" | "alert" | "caches" | "cancelIdleCallback" | "clearImmediate" | "confirm" | "createImageBitmap"
        | "crossOriginIsolated" | "crypto" | "customElements" | "devicePixelRatio" | "dispatchEvent" | "document" | "escape"
        | "frames" | "getComputedStyle" | "getSelection" | "global" | "globalThis" | "history" | "importScripts"
        | "indexedDB" | "innerHeight" | "innerWidth" | "isSecureContext" | "localStorage" | "location" | "matchMedia"
        | "module" | "navigator" | "open" | "origin" | "pageXOffset" | "pageYOffset" | "parent" | "postMessage" | "process"
        | "prompt" | "removeEventListener" | "reportError" | "requestIdleCallback" | "require" | "screen" | "scrollBy"
        | "scrollTo" | "scrollX" | "scrollY" | "self" | "sessionStorage" | "setImmediate" | "setInterval" | "setTimeout"
        | "speechSynthesis" | "top" | "unescape" | "visualViewport" | "window")
}

/// Whether a global is a value and no type, so that in JSDoc its name means its `typeof`.
pub fn is_global_value(name: &str) -> bool {
    is_small_global(name) || matches!(name, "Image" | "Audio" | "Option" | "Proxy" | "Reflect" | "Intl" | "console")
}

#[rustfmt::skip]
const EVENT_EMITTER: [&str; 15] = [
    "addListener", "emit", "eventNames", "getMaxListeners", "listenerCount", "listeners", "off", "on", "once",
    "prependListener", "prependOnceListener", "rawListeners", "removeAllListeners", "removeListener", "setMaxListeners",
];

impl<'a> Checker<'a> {
    /// Whether `typeof name` is likely to compile. JavaScript is often unchecked, and uses names that nothing declares.
    pub(super) fn is_declared_global(&self, name: &'a str) -> bool {
        let is_capitalized = name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
        is_capitalized || is_small_global(name) || matches!(name, "CSS") || self.global(name, Meaning::Value).is_some()
    }

    /// Whether an object is the global one, whose properties are the globals.
    pub(super) fn is_global_object(&self, object: Ty<'a>) -> bool {
        matches!(
            self.force(object),
            Type::Named(Named {
                root: Root::Global("globalThis" | "global" | "window" | "self"),
                path: [],
                is_typeof: true,
                ..
            })
        )
    }

    /// Whether a type that cannot be seen is Node's `EventEmitter`, the commonest base class, and lacks a member.
    pub(super) fn is_emitter_without(&self, instance: Ty<'a>, member: &str) -> bool {
        let Type::Named(named) = self.structure(instance) else { return false };
        let (module, imported) = match named.root {
            Root::Symbol(symbol) if let Some(import) = symbol.import() => (import.from.value, import.imported),
            Root::Module(module, _) => (module.value, Imported::Require),
            _ => return false,
        };
        matches!(module, "events" | "node:events")
            && matches!(
                (imported, named.path),
                (Imported::Named("EventEmitter"), [])
                    | (Imported::Named("default") | Imported::Require | Imported::Namespace, [] | ["EventEmitter"])
            )
            && !EVENT_EMITTER.contains(&member)
    }
}
