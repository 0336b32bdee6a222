//! Taking apart the values of datatypes, and arrays.
//!
//! An array without cells is a pair: what most places hold, and a function on the other places.

use super::layout::{constructed, exists, is_unboxed};
use super::writer::Writer;
use crate::expression::{Expr, Op};
use crate::sort::Sort;
use crate::value::{cells, field_sorts};

impl Writer<'_> {
    /// Whether a tester can be written with constants alone.
    pub(super) fn is_plain_test(&self, test: Expr) -> bool {
        let node = &self.terms[test];
        let constructors = self.terms[node.arguments[0]].sort.constructors().iter().enumerate();
        let mut with_fields =
            constructors.filter(|it| !it.1.fields.is_empty()).map(|it| Op::Is(it.0));
        !with_fields.clone().any(|it| it == node.op) || with_fields.all(|it| it == node.op)
    }

    pub(super) fn plain_test(&mut self, constructor: usize, whole: Expr) -> String {
        let (value, sort) = (self.value(whole), &self.terms[whole].sort);
        match sort.constructors()[constructor].fields.is_empty() {
            true => self.built_with(&value, sort, constructor, None),
            false => format!("neg({})", self.built_otherwise(&value, sort, constructor)),
        }
    }

    /// That the value has this constructor, and perhaps a given field at some position.
    fn built_with(
        &mut self,
        value: &str,
        sort: &Sort,
        constructor: usize,
        field: Option<(usize, &str)>,
    ) -> String {
        let mut hidden = self.names.several(sort.constructors()[constructor].fields.len());
        let mut fields = hidden.clone();
        if let Some((position, name)) = field {
            fields[position] = name.into();
            hidden.remove(position);
        }
        exists(&hidden, format!("{value} = {}", constructed(sort, constructor, &fields)))
    }

    fn built_otherwise(&mut self, value: &str, sort: &Sort, constructor: usize) -> String {
        let others = (0..sort.constructors().len()).filter(|&it| it != constructor);
        let cases: Vec<String> = others.map(|it| self.built_with(value, sort, it, None)).collect();
        format!("({})", cases.join(" or "))
    }

    /// Variables for the parts of a value that has only one possible shape.
    fn parts(&mut self, whole: Expr) -> Vec<String> {
        if let Some(known) = self.level(whole).parts.get(&whole) {
            return known.clone();
        }
        let (value, sort) = (self.value(whole), &self.terms[whole].sort);
        let is_pair = matches!(sort, Sort::Array(_)) && cells(sort).is_none();
        let parts = self.names.several(if is_pair { 2 } else { field_sorts(sort, 0).len() });
        let level = self.level(whole);
        level.definitions.push(format!("{value} = {}", constructed(sort, 0, &parts)));
        level.locals.extend_from_slice(&parts);
        level.parts.insert(whole, parts.clone());
        parts
    }

    pub(super) fn datum(&mut self, term: Expr) -> String {
        let (terms, node) = (self.terms, &self.terms[term]);
        match (&node.op, &node.arguments[..]) {
            (&Op::Field(constructor, position), &[whole, ref otherwise @ ..]) => {
                let field = match *otherwise {
                    [otherwise] => self.selected(term, (constructor, position), whole, otherwise),
                    _ => self.parts(whole).swap_remove(position),
                };
                if matches!(&terms[whole].sort, Sort::Data(it) if it.is_recursive()) {
                    let typed = self.names.typed(&field, &node.sort, self.typing);
                    self.level(term).definitions.extend(typed);
                }
                field
            }
            (&Op::Is(constructor), &[whole]) => {
                let (value, sort) = (self.value(whole), &terms[whole].sort);
                let yes = self.built_with(&value, sort, constructor, None);
                let no = self.built_otherwise(&value, sort, constructor);
                self.define(term, |name| {
                    format!("({name} = true & {yes} or {name} = false & {no})")
                })
            }
            (Op::ConstantArray, &[usual]) => format!("[{},{{}}]", self.value(usual)),
            (Op::Read, &[array, index]) => {
                let (parts, index, key) =
                    (self.parts(array), self.value(index), self.names.fresh());
                let (usual, others) = (&parts[0], &parts[1]);
                self.define(term, |name| {
                    format!("([{index},{name}] in {others} or {name} = {usual} & foreach([{key},_] in {others},{key} neq {index}))")
                })
            }
            (Op::Store, &[array, index, element]) => {
                let (parts, index, new) =
                    (self.parts(array), self.value(index), self.value(element));
                let (usual, others) = (&parts[0], &parts[1]);
                let rest = self.define(term, |name| format!("dares({{{index}}},{others},{name})"));
                let changed = self.define(term, |name| {
                    format!("({new} = {usual} & {name} = {rest} or {new} neq {usual} & {name} = {{[{index},{new}] / {rest}}})")
                });
                format!("[{usual},{changed}]")
            }
            (op, _) => {
                self.refusal = Some(format!("the operator {op:?} in this place"));
                String::new()
            }
        }
    }

    fn selected(
        &mut self,
        term: Expr,
        (constructor, position): (usize, usize),
        whole: Expr,
        otherwise: Expr,
    ) -> String {
        let (value, sort, otherwise) =
            (self.value(whole), &self.terms[whole].sort, self.value(otherwise));
        let name = self.names.fresh();
        let mut fits = self.built_with(&value, sort, constructor, Some((position, &name)));
        if is_unboxed(sort) {
            fits += &format!(" & {value} neq null");
        }
        let misses = self.built_otherwise(&value, sort, constructor);
        let level = self.level(term);
        level.definitions.push(format!("({fits} or {misses} & {name} = {otherwise})"));
        level.locals.push(name.clone());
        name
    }
}
