//! From syntax trees back to text that reads as the same tree.

use super::lexer::{continues_name, starts_atom};
use super::operators::{ARGUMENT, infix, prefix};
use super::{Ast, Kind};
use std::fmt::{self, Display, Formatter};

/// An atom as it is written: in quotes only if it needs them.
pub fn quote_atom(name: &str) -> String {
    let is_word = name.starts_with(starts_atom) && name.chars().all(continues_name);
    if is_word && prefix(name).is_none() { name.into() } else { quote(name, '\'') }
}

pub fn quote_string(text: &str) -> String {
    quote(text, '"')
}

fn quote(text: &str, mark: char) -> String {
    let mut quoted = String::from(mark);
    for c in text.chars() {
        // These reorder or break the line on a terminal, as control characters can.
        let moves_text = matches!(c, '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        match c {
            '\n' => quoted += "\\n",
            '\t' => quoted += "\\t",
            _ if c == mark || c == '\\' => quoted.extend(['\\', c]),
            _ if c.is_control() || moves_text => quoted += &format!("\\x{:x}\\", c as u32),
            _ => quoted.push(c),
        }
    }
    quoted.push(mark);
    quoted
}

impl Display for Ast {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        Operand(self, ARGUMENT).fmt(out)
    }
}

/// A tree in a place that takes priorities up to the given one.
struct Operand<'a>(&'a Ast, u16);

impl Display for Operand<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let (name, parts) = match &self.0.kind {
            Kind::Var(name) => return out.write_str(name),
            Kind::Int(value) => return write!(out, "{value}"),
            Kind::Str(text) => return out.write_str(&quote_string(text)),
            Kind::Comprehension(variable, goal) => return write!(out, "{{{variable} : {goal}}}"),
            Kind::List(parts, tail) => return enclose(out, ["[", "|", "]"], parts, tail),
            Kind::Set(parts, tail) => return enclose(out, ["{", " / ", "}"], parts, tail),
            Kind::And(parts) => ("&", parts),
            Kind::Or(parts) => ("or", parts),
            Kind::Compound(name, parts) if parts.len() == 2 => (name.as_str(), parts),
            Kind::Compound(name, parts) => return call(out, name, parts),
        };
        // Inside braces, these two would start the tail.
        let operator = infix(name).filter(|_| !matches!(name, "/" | "\\"));
        let Some(operator) = operator else { return call(out, name, parts) };
        if operator.priority > self.1 {
            return write!(out, "({})", Operand(self.0, operator.priority));
        }
        for (index, part) in parts.iter().enumerate() {
            let may_start_with_minus = matches!(&part.kind, Kind::Int(value) if *value < 0.into())
                || part.as_call().is_some_and(|(_, arguments)| !arguments.is_empty());
            match (index, name) {
                (0, _) => Operand(part, operator.left).fmt(out)?,
                (_, ":") if !may_start_with_minus => {
                    write!(out, ":{}", Operand(part, operator.right))?
                }
                _ => write!(out, " {name} {}", Operand(part, operator.right))?,
            }
        }
        Ok(())
    }
}

fn call(out: &mut Formatter, name: &str, arguments: &[Ast]) -> fmt::Result {
    if arguments.is_empty() {
        return out.write_str(&quote_atom(name));
    }
    out.write_str(&if prefix(name).is_some() { name.into() } else { quote_atom(name) })?;
    enclose(out, ["(", "", ")"], arguments, &None)
}

fn enclose(
    out: &mut Formatter,
    [open, bar, close]: [&str; 3],
    parts: &[Ast],
    tail: &Option<Box<Ast>>,
) -> fmt::Result {
    out.write_str(open)?;
    for (index, part) in parts.iter().enumerate() {
        let would_be_comprehension = index == 0 && open == "{" && starts_with_label(part);
        let limit = if would_be_comprehension { 0 } else { ARGUMENT };
        out.write_str(if index == 0 { "" } else { "," })?;
        Operand(part, limit).fmt(out)?;
    }
    if let Some(tail) = tail {
        write!(out, "{bar}{}", Operand(tail, ARGUMENT))?;
    }
    out.write_str(close)
}

/// Whether the text of this tree may start with a variable and a colon.
fn starts_with_label(ast: &Ast) -> bool {
    match (&ast.kind, ast.as_call()) {
        (_, Some((":", [Ast { kind: Kind::Var(_), .. }, _]))) => true,
        (_, Some((_, [left, _]))) => starts_with_label(left),
        (Kind::And(parts) | Kind::Or(parts), _) => parts.first().is_some_and(starts_with_label),
        _ => false,
    }
}
