//! The operator table. `in_table` adds the operators that only the rule table may use.

/// The highest priority of an argument or an element.
pub const ARGUMENT: u16 = 999;
pub const ANY: u16 = 1200;
pub const POSTFIX_BANG: u16 = 800;

/// An infix operator's priority, and the highest priorities of its operands.
#[derive(Clone, Copy)]
pub struct Infix {
    pub priority: u16,
    pub left: u16,
    pub right: u16,
}

pub fn infix(name: &str, in_table: bool) -> Option<Infix> {
    let xfx = |priority| Infix { priority, left: priority - 1, right: priority - 1 };
    let xfy = |priority| Infix { right: priority, ..xfx(priority) };
    let yfx = |priority| Infix { left: priority, ..xfx(priority) };
    Some(match name {
        "as" | "::" if in_table => xfx(1150),
        "given" if in_table => xfx(1100),
        "<=>" | "==>" if in_table => xfx(1050),
        ">>" => xfy(990),
        "implies" | "nimplies" => xfy(980),
        // Chains of these three are collected by a loop, so no operand holds the operator again.
        "or" => xfx(970),
        "&" => xfx(950),
        "with" => Infix { left: 650, ..xfx(650) },
        "=" | "neq" | "in" | "nin" | "is" | "<" | "=<" | ">" | ">=" | "=:=" | "=\\=" => xfx(700),
        "+" | "-" => yfx(500),
        "*" | "div" | "mod" => yfx(400),
        ":" => xfy(350),
        _ => return None,
    })
}

/// A prefix operator's priority, and the highest priority of its operand.
pub fn prefix(name: &str, in_table: bool) -> Option<(u16, u16)> {
    match name {
        "define" | "rule" | "lemma" if in_table => Some((ANY, ANY - 1)),
        "not" if in_table => Some((900, 900)),
        "neg" | "naf" => Some((900, 900)),
        "-" => Some((200, 200)),
        _ => None,
    }
}
