//! The meanings that a model gives to the script's functions.

use crate::expression::{Expr, Function};
use crate::sort::{Sort, applied};
use crate::value::Value;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::rc::Rc;

/// The most members of one set that a model holds.
pub const MAX_MEMBERS: usize = 100_000;

/// The results at some arguments. At all others, the result is the function's usual one.
pub type Table = BTreeMap<Vec<Value>, Value>;

#[derive(Clone, Default)]
pub struct Model {
    pub tables: FxHashMap<Rc<Function>, Table>,
    /// For those whose usual result is not the default of its sort.
    pub usual: FxHashMap<Rc<Function>, Value>,
    /// The term or the `Lambda` that the script has made a function equal to.
    pub defined: FxHashMap<Rc<Function>, Expr>,
    /// The functions that have a set of over `MAX_MEMBERS`, and so no table.
    pub too_large: FxHashSet<Rc<Function>>,
    /// How many values each declared sort has, if more than one.
    pub sizes: FxHashMap<Sort, usize>,
    /// The sorts that index arrays. Two arrays that differ in what most places hold are taken to
    /// differ, which needs more indices than the model names.
    pub indices: Vec<Sort>,
}

impl Model {
    pub fn usual_result(&self, function: &Function) -> Value {
        self.usual.get(function).cloned().unwrap_or_else(|| Value::default_of(&function.result))
    }

    /// The parameters and the body of a `define-fun` for a function with a table.
    pub fn show_table(&self, function: &Function) -> (String, String) {
        let parameters = function.parameters.iter().enumerate();
        let parameters: Vec<_> =
            parameters.map(|(at, sort)| format!("(_arg_{at} {sort})")).collect();
        let (mut body, mut count) = (String::new(), 0);
        for (arguments, result) in self.tables.get(function).into_iter().flatten() {
            let tests = arguments.iter().zip(&function.parameters).enumerate();
            let tests =
                tests.map(|(at, (value, sort))| format!("(= _arg_{at} {})", value.show(sort)));
            let tests: Vec<String> = tests.collect();
            let test = if let [only] = &tests[..] { only.clone() } else { applied("and", &tests) };
            body += &format!("(ite {test} {} ", result.show(&function.result));
            count += 1;
        }
        body += &self.usual_result(function).show(&function.result);
        (format!("({})", parameters.join(" ")), body + &")".repeat(count))
    }
}
