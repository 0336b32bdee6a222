//! What a syntax tree is where a formula stands, and which terms have the shape of an expression.

use crate::logic::{Effect, Sort};
use crate::program::{Program, Signature};
use crate::syntax::{Ast, Kind};
use crate::table::Table;

/// The constraints that may be written without their last argument, with the arity that is left.
#[rustfmt::skip]
const CALLS: [Signature; 23] = [
    ("un", 2), ("inters", 2), ("diff", 2), ("sdiff", 2), ("size", 1), ("smin", 1), ("smax", 1),
    ("sum", 1), ("total", 1), ("dom", 1), ("ran", 1), ("inv", 1), ("id", 1), ("comp", 2),
    ("dres", 2), ("dares", 2), ("rres", 2), ("rares", 2), ("rimg", 2), ("oplus", 2), ("apply", 2),
    ("applyTo", 2), ("tclosure", 1),
];

/// {log} lacks these constraints, so a user's own predicate of the name and arity comes first.
#[rustfmt::skip]
const YIELDING: [&str; 17] = [
    "arr", "narr", "total", "ntotal", "tclosure", "ntclosure", "seq", "nseq", "napplyTo",
    "nssubset", "nsdiff", "nsmin", "nsmax", "nsum", "ndompf", "ncomppf", "ndrespf",
];

/// The switches with which {log}'s search is steered, each also with `no` in front.
#[rustfmt::skip]
const SWITCHES: [&str; 10] = [
    "label", "irules", "neq_elim", "ran_elim", "comp_elim", "fix_size", "show_min", "final",
    "trace", "groundsol",
];

#[derive(Clone, Copy)]
pub enum Form<'a> {
    And(&'a [Ast]),
    Or(&'a [Ast]),
    Truth(bool),
    Neg(&'a Ast),
    /// A wrapper that means the formula in it.
    Same(&'a Ast),
    Implies {
        premise: &'a Ast,
        conclusion: &'a Ast,
        is_negated: bool,
    },
    Let {
        variables: &'a Ast,
        section: &'a Ast,
        body: &'a Ast,
    },
    Quantifier {
        is_foreach: bool,
        is_negated: bool,
        arguments: &'a [Ast],
    },
    Dec {
        variables: &'a Ast,
        declared: &'a Ast,
    },
    Effect(Effect, &'a [Ast]),
    /// Both sides are integers.
    Comparison(&'a str, &'a Ast, &'a Ast),
    /// `X is E`, where `E` is a call or an intensional set.
    Definition(&'a Ast, &'a Ast),
    /// `name` is that of the positive form: `=`, `in`, `set`, `integer`, `pair` or a row.
    Constraint {
        name: &'a str,
        is_negated: bool,
        arguments: &'a [Ast],
    },
    Call(&'a str, &'a [Ast]),
    NoFormula,
}

/// A term in the shape of an expression.
#[derive(Clone, Copy)]
pub enum Shape<'a> {
    Arithmetic(&'a str, &'a [Ast]),
    Call(&'a str, &'a [Ast]),
}

impl<'a> Shape<'a> {
    pub fn signature(self) -> Signature<'a> {
        let (Shape::Arithmetic(name, parts) | Shape::Call(name, parts)) = self;
        (name, parts.len())
    }
}

/// The parts of `ris(Control in Domain,[Parameters],Filter,Pattern,Section)`, in any of its forms.
pub struct Ris<'a> {
    pub binder: &'a Ast,
    pub parameters: Option<&'a Ast>,
    pub filter: &'a Ast,
    pub pattern: Option<&'a Ast>,
    pub section: Option<&'a Ast>,
}

impl<'a> Ris<'a> {
    pub fn new(arguments: &'a [Ast]) -> Option<Self> {
        let (binder, rest) = arguments.split_first()?;
        let parameters = rest.first().filter(|it| matches!(it.kind, Kind::List(..)));
        let (filter, rest) = rest[usize::from(parameters.is_some())..].split_first()?;
        let (pattern, section) = (rest.first(), rest.get(1));
        let fits = rest.len() <= 1 + usize::from(parameters.is_some());
        fits.then_some(Ris { binder, parameters, filter, pattern, section })
    }
}

/// The built-in names, beside those that a program defines.
#[derive(Clone, Copy)]
pub struct Language<'a> {
    pub program: &'a Program<'a>,
    pub table: &'a Table,
}

impl<'a> Language<'a> {
    pub fn form(self, ast: &'a Ast) -> Form<'a> {
        let (name, arguments) = match &ast.kind {
            Kind::And(parts) => return Form::And(parts),
            Kind::Or(parts) => return Form::Or(parts),
            Kind::Compound(name, arguments) => (name.as_str(), &arguments[..]),
            _ => return Form::NoFormula,
        };
        let is_negated = name.starts_with('n');
        match (name, arguments) {
            ("true" | "noirules" | "groundsol", []) | ("mode" | "int_solver" | "labeling", [_]) => {
                Form::Truth(true)
            }
            ("false", []) => Form::Truth(false),
            ("neg", [inner]) => Form::Neg(inner),
            ("delay", [inner, _]) | ("call" | "solve", [inner]) => Form::Same(inner),
            ("implies" | "nimplies", [premise, conclusion]) => {
                Form::Implies { premise, conclusion, is_negated }
            }
            ("let", [variables, section, body]) => Form::Let { variables, section, body },
            ("foreach" | "exists" | "nforeach" | "nexists", [_, _] | [_, _, _, _])
            | ("forall", [_, _]) => {
                Form::Quantifier { is_foreach: !name.ends_with("exists"), is_negated, arguments }
            }
            ("dec", [variables, declared]) => Form::Dec { variables, declared },
            ("naf", [_]) => Form::Effect(Effect::Naf, arguments),
            ("!", [_]) => Form::Effect(Effect::Once, arguments),
            ("write", [_]) => Form::Effect(Effect::Write, arguments),
            ("var", [_]) => Form::Effect(Effect::IsVar, arguments),
            ("nonvar", [_]) => Form::Effect(Effect::IsNonvar, arguments),
            ("nl", []) => Form::Effect(Effect::Newline, arguments),
            ("is", [left, right])
                if matches!(right.as_call(), Some(("ris", _)))
                    || matches!(right.kind, Kind::Comprehension(..))
                    || matches!(self.shape(right), Some(Shape::Call(..))) =>
            {
                Form::Definition(left, right)
            }
            ("is" | "=:=" | "=\\=" | "=<" | "<" | ">=" | ">", [left, right]) => {
                Form::Comparison(name, left, right)
            }
            ("neq", [_, _]) => Form::Constraint { name: "=", is_negated, arguments },
            _ => self.named_form(name, arguments),
        }
    }

    fn named_form(self, name: &'a str, arguments: &'a [Ast]) -> Form<'a> {
        let is_own = || self.program.clauses((name, arguments.len())).next().is_some();
        let is_constraint = |name: &&str| match (*name, arguments.len()) {
            ("=" | "in", 2) | ("set" | "integer" | "pair", 1) => true,
            (_, arity) => self.table.constraints.get(*name).is_some_and(|it| it.arity == arity),
        };
        let positive = name.strip_prefix('n').filter(|it| it.starts_with(char::is_lowercase));
        match (Some(name).filter(is_constraint).or(positive.filter(is_constraint)), arguments) {
            (Some(base), _) if !(YIELDING.contains(&name) && is_own()) => {
                Form::Constraint { name: base, is_negated: base != name, arguments }
            }
            _ if is_own() => Form::Call(name, arguments),
            (_, [goal] | [goal, _, _]) if matches!(name, "t_solve" | "p_t_solve") => {
                Form::Same(goal)
            }
            (_, []) if name == "consult_lib" => Form::Truth(true),
            (_, []) if SWITCHES.contains(&name.strip_prefix("no").unwrap_or(name)) => {
                Form::Truth(true)
            }
            (_, [_])
                if matches!(name, "strategy" | "prover_all_strategies" | "trace" | "timeout") =>
            {
                Form::Truth(true)
            }
            _ => Form::Call(name, arguments),
        }
    }

    pub fn shape(self, ast: &'a Ast) -> Option<Shape<'a>> {
        match ast.as_call()? {
            (_, []) => None,
            (name @ ("+" | "-" | "abs"), operands @ [_])
            | (
                name @ ("+" | "-" | "*" | "div" | "mod" | "min" | "max" | "/" | "//" | "rem" | "**"
                | "^"),
                operands @ [_, _],
            ) => Some(Shape::Arithmetic(name, operands)),
            (name, arguments) => {
                let is_call = CALLS.contains(&(name, arguments.len()))
                    && self.table.constraints.contains_key(name)
                    && self.own_clause(name, arguments.len()).is_none();
                is_call.then_some(Shape::Call(name, arguments))
            }
        }
    }

    /// The position of a user's clause that takes the place of the constraint behind a call.
    pub(crate) fn own_clause(self, name: &'a str, arity: usize) -> Option<usize> {
        let mut clauses =
            YIELDING.contains(&name).then(|| self.program.clauses((name, arity + 1)))?;
        clauses.next().map(|clause| clause.0)
    }

    /// The sort that a constraint, named by its positive form, requires of an argument.
    pub fn required_sort(self, name: &str, position: usize) -> Option<Sort> {
        if name == "in" {
            (position == 1).then_some(Sort::Set)
        } else {
            self.table.sort_of(name, position)
        }
    }

    /// The sort of every result, if they all have one.
    pub fn result_sort(self, shape: Shape) -> Option<Sort> {
        match shape {
            Shape::Arithmetic(..) => Some(Sort::Integer),
            Shape::Call(name, arguments) => self.required_sort(name, arguments.len()),
        }
    }
}
