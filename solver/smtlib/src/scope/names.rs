//! What each name of a script means.

use super::operators::CORE;
use super::sorts::{SortMeaning, Sorts};
use crate::Result;
use crate::expression::{Expr, Function};
use crate::reader::Form;
use crate::sort::{Datatype, Sort};
use crate::value::simplest;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// What is read as syntax at the head of a list, even between bars.
const SYNTAX: [&str; 7] = ["!", "_", "as", "let", "match", "forall", "exists"];

#[derive(Clone)]
pub enum Meaning {
    Function(Rc<Function>),
    /// The `Lambda` of a `define-fun` with parameters.
    Macro(Expr),
    Term(Expr),
    /// What `:named` has named.
    Label(Expr),
    /// These two have the datatype at its own parameters, and positions in it.
    Constructor(Rc<Datatype>, usize),
    Selector(Rc<Datatype>, usize, usize),
}

#[derive(Default)]
pub struct Names {
    pub sorts: Sorts,
    meanings: FxHashMap<String, Meaning>,
    /// In order. A sort has no meaning here.
    pub declared: Vec<(String, Option<Meaning>)>,
}

impl Names {
    pub fn get(&self, name: &str) -> Option<&Meaning> {
        self.meanings.get(name)
    }

    pub fn declare(&mut self, name: &Form, meaning: Meaning) -> Result<()> {
        let key = name.symbol()?;
        let is_constant = match &meaning {
            Meaning::Function(function) => function.parameters.is_empty(),
            other => matches!(other, Meaning::Term(_) | Meaning::Label(_)),
        };
        if CORE.contains(&key) || !is_constant && SYNTAX.contains(&key) {
            return Err(name.error(format!("{name} is built in, and cannot be declared")));
        } else if self.meanings.contains_key(key) {
            return Err(name.error(format!("{name} is declared already")));
        }
        self.declared.push((key.into(), Some(meaning.clone())));
        self.meanings.insert(key.into(), meaning);
        Ok(())
    }

    pub fn declare_sort(&mut self, name: &Form, meaning: SortMeaning) -> Result<()> {
        self.sorts.declare(name, meaning)?;
        self.declared.push((name.symbol()?.into(), None));
        Ok(())
    }

    pub fn forget_from(&mut self, count: usize) {
        for (name, meaning) in self.declared.drain(count.min(self.declared.len())..) {
            match meaning {
                Some(_) => drop(self.meanings.remove(&name)),
                None => self.sorts.forget(&name),
            }
        }
    }

    /// Each has a name, and its constructors with or without `par`.
    pub fn declare_datatypes(&mut self, datatypes: &[(&Form, &Form)]) -> Result<()> {
        let mut declared = Vec::new();
        for &(name, body) in datatypes {
            let (parameters, forms) = match body.as_call() {
                Some(("par", [parameters, forms])) => (parameters.symbols()?, forms.list()?),
                _ => (Vec::new(), body.list()?),
            };
            let (arity, mut constructors) = (parameters.len(), Vec::new());
            for form in forms {
                let (name, fields) = form.head_and_rest()?;
                let sorts = fields.iter().map(|field| Ok(field.binding()?.1.clone()));
                constructors.push((name.symbol()?.into(), sorts.collect::<Result<_>>()?));
            }
            self.declare_sort(name, SortMeaning::Data { parameters, constructors })?;
            declared.push((name, arity, forms));
        }
        for (name, arity, forms) in declared {
            let parameters = (0..arity).map(Sort::Parameter).collect();
            let sort = self.sorts.applied(name, name.symbol()?, parameters)?;
            let (Some(_), Sort::Data(datatype)) = (simplest(&sort, &mut Vec::new()), sort) else {
                return Err(name.error(format!("the datatype {name} has no finite value")));
            };
            for (at, form) in forms.iter().enumerate() {
                let (name, fields) = form.head_and_rest()?;
                self.declare(name, Meaning::Constructor(datatype.clone(), at))?;
                for (position, field) in fields.iter().enumerate() {
                    let selector = Meaning::Selector(datatype.clone(), at, position);
                    self.declare(field.head_and_rest()?.0, selector)?;
                }
            }
        }
        Ok(())
    }

    /// The datatype at the arguments under which the constructor takes fields of these sorts.
    pub fn constructed_sort(
        &mut self,
        head: &Form,
        (general, constructor): (&Datatype, usize),
        fields: &[Sort],
    ) -> Result<Sort> {
        fn unify(pattern: &Sort, sort: &Sort, arguments: &mut [Option<Sort>]) {
            if let Sort::Parameter(at) = pattern {
                arguments[*at] = Some(sort.clone());
            }
            let parts = pattern.arguments().iter().zip(sort.arguments());
            parts.for_each(|(pattern, sort)| unify(pattern, sort, arguments));
        }
        let mut arguments = vec![None; general.arguments.len()];
        for (pattern, sort) in general.constructors()[constructor].fields.iter().zip(fields) {
            unify(pattern, sort, &mut arguments);
        }
        let arguments = arguments.into_iter().collect::<Option<_>>().ok_or_else(|| {
            head.error(format!("the sort of {head} is not fixed here: write (as {head} SORT)"))
        })?;
        self.sorts.applied(head, &general.name, arguments)
    }
}

/// Whether the sort is this datatype, at any arguments.
pub fn is_instance(sort: &Sort, general: &Datatype) -> bool {
    matches!(sort, Sort::Data(it) if it.name == general.name && !it.is_nullable)
}
