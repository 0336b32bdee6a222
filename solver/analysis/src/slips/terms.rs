//! Atoms that can never be true as they are written, and data in the shape of an expression.

use crate::diagnostic::Diagnostic;
use crate::hints::SYNONYMS;
use crate::words::{encloses, excerpt, misspelling_of, start_of};
use hashbrown::HashSet;
use setcert_certificate::expressions::{Expressions, Place, VALUE};
use setcert_certificate::forms::{Form, Language, Shape};
use setcert_certificate::logic::Sort;
use setcert_certificate::program::Signature;
use setcert_certificate::syntax::{Ast, ItemKind, Kind, Span, quote_atom};

/// Prolog's arithmetic has these, and ours does not.
const LACKING: [&str; 12] = [
    "sign", "gcd", "xor", "<<", ">>", "\\", "truncate", "sqrt", "floor", "ceiling", "round", "msb",
];

pub(crate) fn described(sort: Sort) -> &'static str {
    match sort {
        Sort::Set => "a set",
        Sort::Integer => "an integer",
        Sort::String => "a string",
        Sort::Tree => "an atom, a compound or a list",
    }
}

pub(crate) struct Reading<'a> {
    pub language: Language<'a>,
    pub expressions: Expressions<'a>,
    /// Every term that was read.
    pub places: Vec<Place<'a>>,
}

impl<'a> Reading<'a> {
    /// The arguments are those of [`Expressions::new`].
    pub fn new(
        language: Language<'a>,
        types: bool,
        roots: (&[&'a Ast], &[&'a Ast]),
        predicates: &[Signature<'a>],
    ) -> Self {
        let mut places = Vec::new();
        let expressions =
            Expressions::new(language, types, roots, predicates, &mut |it| places.push(it));
        Reading { language, expressions, places }
    }

    /// The sort that a term has, whatever its variables are.
    pub fn evident_sort(&self, term: &'a Ast) -> Option<Sort> {
        Some(match (&term.kind, term.as_call(), self.language.shape(term)) {
            (Kind::Var(_) | Kind::And(_) | Kind::Or(_), ..) | (_, Some((VALUE, [_])), _) => {
                return None;
            }
            (Kind::Int(_), ..) => Sort::Integer,
            (Kind::Str(_), ..) => Sort::String,
            (.., Some(shape)) if self.expressions.is_evaluated(term) => {
                self.language.result_sort(shape)?
            }
            (Kind::Set(..) | Kind::Comprehension(..), ..)
            | (_, Some(("int" | "cp", [_, _]) | ("ris", [_, ..])), _) => Sort::Set,
            _ => Sort::Tree,
        })
    }

    fn text(&self, ast: &Ast) -> String {
        excerpt(self.language.program.document.text(ast.span))
    }

    pub fn never_true(&self) -> Vec<Diagnostic> {
        let fault = |place: &Place<'a>| {
            let (cause, fix) =
                self.wrong_sort(place).or_else(|| Some((self.no_value(place.term)?, None)))?;
            let message = format!("`{}` can never be true: {cause}", self.text(place.atom));
            let warning = Diagnostic::warning(place.term.span, message);
            Some(match fix {
                Some((span, text)) => warning.with_fix(span, text),
                None => warning,
            })
        };
        self.places.iter().filter_map(fault).collect()
    }

    fn wrong_sort(&self, place: &Place<'a>) -> Option<(String, Option<(Span, String)>)> {
        let (wanted, term) = (self.expressions.required_sort(place)?, place.term);
        self.evident_sort(term).filter(|sort| *sort != wanted)?;
        let (name, arguments) = term.as_call().unwrap_or_default();
        let mut fix = None;
        let defines = |arity| self.language.program.clauses((name, arity)).next().is_some();
        let advice = match (self.language.shape(term), wanted) {
            (Some(Shape::Arithmetic(..)), _) => "; sets are combined by un, inters and diff".into(),
            (_, Sort::Integer)
                if self.evident_sort(term) == Some(Sort::Set)
                    || self.language.shape(term).is_some() =>
            {
                "; sets have size, un, inters, diff and subset in place of arithmetic".into()
            }
            _ if term.as_call().is_none() || self.language.shape(term).is_some() => String::new(),
            _ if defines(arguments.len() + 1) => format!(
                "; {}/{} is a predicate, so call it first, with a variable for its result",
                quote_atom(name),
                arguments.len() + 1
            ),
            _ if arguments.is_empty() => "; a variable starts with a capital letter".into(),
            _ if LACKING.contains(&name) => format!("; the language has no function {name}"),
            _ => match self.function_meant((name, arguments.len())) {
                Some(meant) => {
                    fix = Some((start_of(term.span, name.len()), meant.clone()));
                    format!(
                        "; there is no function {}/{}: did you mean {meant}?",
                        quote_atom(name),
                        arguments.len()
                    )
                }
                None => format!("; there is no function {}/{}", quote_atom(name), arguments.len()),
            },
        };
        Some((format!("`{}` is not {}{advice}", self.text(term), described(wanted)), fix))
    }

    fn function_meant(&self, (name, arity): Signature) -> Option<String> {
        let constraints =
            self.language.table.constraints.iter().filter(|it| it.1.arity == arity + 1);
        let arithmetic: &[&str] = if arity == 1 { &["abs"] } else { &["min", "max"] };
        let mut ours: Vec<&str> =
            constraints.map(|it| it.0.as_str()).chain(arithmetic.iter().copied()).collect();
        ours.sort_unstable();
        let foreign = SYNONYMS.iter().filter(|it| ours.contains(&it.1));
        let translated = |name| foreign.clone().find(|it| it.0 == name).map(|it| it.1);
        let near = || misspelling_of(name, &foreign.clone().map(|it| it.0).collect::<Vec<_>>());
        translated(name)
            .or_else(|| misspelling_of(name, &ours))
            .or_else(|| translated(near()?))
            .map(String::from)
    }

    fn no_value(&self, term: &'a Ast) -> Option<String> {
        let Shape::Arithmetic(name, [left, Ast { kind: Kind::Int(right), .. }]) =
            self.language.shape(term).filter(|_| self.expressions.is_evaluated(term))?
        else {
            return None;
        };
        let is_fraction = match (name, &left.kind) {
            ("div" | "mod" | "/" | "//" | "rem", _) if right.is_zero() => {
                return Some("it divides by 0".into());
            }
            ("/", Kind::Int(left)) => !(left % right).is_zero(),
            ("**" | "^", Kind::Int(base)) => *right < 0.into() && base * base != 1.into(),
            _ => false,
        };
        is_fraction.then(|| {
            format!(
                "`{}` is no integer, and there are no fractions; `div` rounds down",
                self.text(term)
            )
        })
    }

    pub fn data(&self) -> Vec<Diagnostic> {
        let (mut found, mut heads) = (Vec::<Diagnostic>::new(), None);
        for place in &self.places {
            let Some(shape) = self.language.shape(place.term) else { continue };
            if !self.expressions.is_evaluated(place.term)
                && !place.is_constructor
                && self.expressions.required_sort(place).is_none()
                && !found.last().is_some_and(|outer| encloses(outer.span, place.term.span))
                && (self.expressions.is_specification()
                    || !heads
                        .get_or_insert_with(|| self.shapes_in_heads())
                        .contains(&shape.signature()))
            {
                found.push(self.as_data(place, shape));
            }
        }
        found
    }

    /// A program that takes such terms apart means them as data.
    fn shapes_in_heads(&self) -> HashSet<Signature<'a>> {
        let mut shapes = HashSet::new();
        for item in &self.language.program.document.items {
            if let ItemKind::Clause { head, .. } = &item.kind {
                let arguments = head.as_call().unwrap_or_default().1.iter();
                arguments.for_each(|it| {
                    it.walk(&mut |part| {
                        shapes.extend(self.language.shape(part).map(Shape::signature))
                    })
                });
            }
        }
        shapes
    }

    fn as_data(&self, place: &Place<'a>, shape: Shape) -> Diagnostic {
        let (text, document) = (self.text(place.term), self.language.program.document);
        let warning = |advice: &str| {
            Diagnostic::warning(
                place.term.span,
                format!("`{text}` is data here, and is not evaluated: {advice}"),
            )
        };
        let is_specification = self.expressions.is_specification();
        match (self.language.form(place.atom), shape) {
            (_, Shape::Arithmetic("-", [_, _])) if is_specification => warning(&format!(
                "it is read as Prolog's pair; write a pair as `[K,V]`, and a difference as `V is {text}` with numbers in it"
            )),
            (_, Shape::Arithmetic(..)) if is_specification => {
                warning("it has an atom or a string among its operands")
            }
            (Form::Constraint { name: "=", is_negated, arguments: [left, right] }, _)
                if std::ptr::eq(right, place.term)
                    && (!is_negated || matches!(shape, Shape::Arithmetic(..))) =>
            {
                let (old, new) = if is_negated { ("neq", "=\\=") } else { ("=", "is") };
                let between = Span { start: left.span.end, end: right.span.start, ..left.span };
                let warning = warning(&format!("for its value, `{old}` should be `{new}`"));
                if document.text(between).trim() == old {
                    warning.with_fix(between, format!(" {new} "))
                } else {
                    warning
                }
            }
            _ => warning(&format!("for its value, write `V is {text}` first, and use V")),
        }
    }
}
