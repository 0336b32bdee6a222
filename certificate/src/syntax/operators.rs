//! The operators: the built-in ones, and those that a file declares.

use super::{Ast, Error, Kind};
use hashbrown::HashMap;

/// The highest priority of an argument, an element or a body.
pub const ARGUMENT: u16 = 999;
pub const ANY: u16 = 1200;
const MAX_DECLARED: usize = 1000;

/// An operator's priority, and the highest priorities of its operands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Operator {
    pub priority: u16,
    pub left: u16,
    pub right: u16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

#[derive(Clone, Debug, Default)]
pub struct Operators {
    declared: HashMap<String, Vec<(Fixity, Operator)>>,
    /// Adds the operators that only the rule table may use.
    pub(super) in_table: bool,
}

/// `kind` is as in Prolog: `y` stands for an operand that may have the operator's own priority.
fn operator(priority: u16, kind: &str) -> Operator {
    let side = |is_y| if is_y { priority } else { priority - 1 };
    Operator { priority, left: side(kind.starts_with('y')), right: side(kind.ends_with('y')) }
}

pub fn infix(name: &str) -> Option<Operator> {
    Some(match name {
        // Chains of `&`, `or` and `with` are collected by a loop, so no right operand holds one.
        "&" => operator(950, "xfx"),
        "or" => operator(970, "xfx"),
        "with" => operator(650, "yfx"),
        "=" | "neq" | "in" | "nin" | "is" | "<" | "=<" | ">" | ">=" | "=:=" | "=\\=" | "=="
        | "\\==" | "\\=" | "@<" | "@>" | "@=<" | "@>=" | "=.." => operator(700, "xfx"),
        ";" => operator(1100, "xfy"),
        "->" => operator(1050, "xfy"),
        "," => operator(1000, "xfy"),
        ">>" => operator(990, "xfy"),
        "implies" | "nimplies" => operator(980, "xfy"),
        "+" | "-" => operator(500, "yfx"),
        "*" | "div" | "mod" | "/" | "//" | "rem" | "xor" | "<<" | "\\" => operator(400, "yfx"),
        ":" => operator(350, "xfy"),
        "**" => operator(200, "xfx"),
        "^" => operator(200, "xfy"),
        _ => return None,
    })
}

pub fn prefix(name: &str) -> Option<Operator> {
    match name {
        "neg" | "naf" | "\\+" => Some(operator(900, "fy")),
        "-" | "+" => Some(operator(200, "fy")),
        _ => None,
    }
}

impl Operators {
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.declared.keys().map(String::as_str)
    }

    pub(super) fn find(&self, name: &str, fixity: Fixity) -> Option<Operator> {
        let built_in = match (fixity, name) {
            (Fixity::Infix, "as" | "::") if self.in_table => Some(operator(1150, "xfx")),
            (Fixity::Infix, "given") if self.in_table => Some(operator(1100, "xfx")),
            (Fixity::Infix, "<=>" | "==>") if self.in_table => Some(operator(1050, "xfx")),
            (Fixity::Prefix, "define" | "rule" | "lemma") if self.in_table => {
                Some(operator(ANY, "fx"))
            }
            (Fixity::Prefix, "not") if self.in_table => prefix("neg"),
            (Fixity::Infix, _) => infix(name),
            (Fixity::Prefix, _) => prefix(name),
            (Fixity::Postfix, _) => (name == "!").then(|| operator(800, "xf")),
        };
        built_in.or_else(|| Some(self.declared.get(name)?.iter().find(|it| it.0 == fixity)?.1))
    }

    /// Obeys each `prolog_call(op(...))` of a directive, and says whether there was one. No
    /// operator changes, so a text reads the same under any later declarations.
    pub(super) fn declare(&mut self, directive: &Ast) -> Result<bool, Error> {
        let (mut pending, mut has_one) = (vec![(directive, false)], false);
        while let Some((ast, in_prolog)) = pending.pop() {
            match (&ast.kind, ast.as_call()) {
                (Kind::And(parts), _) => pending.extend(parts.iter().map(|it| (it, in_prolog))),
                (_, Some(("prolog_call" | ",", parts))) => {
                    pending.extend(parts.iter().map(|part| (part, true)))
                }
                (_, Some(("op", [priority, kind, names]))) if in_prolog => {
                    for name in names.one_or_many() {
                        self.add(priority, kind, name).map_err(|it| Error::new(ast.span, it))?;
                    }
                    has_one = true;
                }
                _ => {}
            }
        }
        Ok(has_one)
    }

    fn add(&mut self, priority: &Ast, kind: &Ast, name: &Ast) -> Result<(), &'static str> {
        const EXPECTED: &str = "expected op(Priority,Type,Names), as in op(700,xfx,[within])";
        let (Kind::Int(priority), Some((kind, [])), Some((name, []))) =
            (&priority.kind, kind.as_call(), name.as_call())
        else {
            return Err(EXPECTED);
        };
        let fixity = match kind {
            "xfx" | "xfy" | "yfx" => Fixity::Infix,
            "fx" | "fy" => Fixity::Prefix,
            "xf" | "yf" => Fixity::Postfix,
            _ => return Err(EXPECTED),
        };
        let priority = u16::try_from(priority).ok().filter(|it| (1..=ANY).contains(it));
        let new = operator(priority.filter(|_| !name.is_empty()).ok_or(EXPECTED)?, kind);
        match self.find(name, fixity) {
            Some(known) if known.priority == new.priority => {}
            Some(_) => return Err("this operator has another priority, which cannot be changed"),
            None if self.declared.len() >= MAX_DECLARED => return Err("too many operators"),
            None => self.declared.entry(name.into()).or_default().push((fixity, new)),
        }
        Ok(())
    }
}
