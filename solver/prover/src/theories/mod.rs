//! The theories. None of them knows another.

pub mod closures;
pub mod counting;
pub mod equalities;
pub mod extremes;
pub mod functions;
pub mod induction;
pub mod integers;
pub mod intervals;
pub mod joins;
pub mod maps;
pub mod products;
pub mod quantifiers;
pub mod recursion;
pub mod sets;
pub mod shifts;
pub mod sorts;
pub mod sums;
pub mod totals;
pub mod witnesses;

use crate::core::{Core, News};
use crate::model::Sketch;
use crate::theory::Theory;
use setcert_certificate::step::Step;

/// Declares the theories of a search, in the order in which they hear the news.
macro_rules! theories {
    ($($name:ident: $kind:ident,)*) => {
        #[derive(Default)]
        pub struct Theories {
            $(pub $name: $name::$kind,)*
        }

        impl Theories {
            pub fn tell(&mut self, core: &mut Core, news: News) {
                let (News::Literal(term) | News::Term(term) | News::Demand(term)) = news;
                let op = core.terms.op(term);
                match news {
                    News::Term(_) => { $(self.$name.register(core, term, op);)* }
                    News::Demand(_) => { $(self.$name.demand(core, term, op);)* }
                    News::Literal(_) => {
                        let is_taken = $(self.$name.assume(core, term, op))|*;
                        if !is_taken && op.is_defined() {
                            core.lemma(Step::Unfold(term));
                        }
                    }
                }
            }

            pub fn backtrack(&mut self, level: usize) {
                $(self.$name.backtrack(level);)*
            }

            pub fn sketch(&mut self, core: &mut Core) -> Sketch {
                let mut sketch = Sketch::default();
                $(self.$name.add_to_model(core, &mut sketch);)*
                sketch
            }
        }
    };
}

theories! {
    sorts: Sorts,
    sets: Sets,
    functions: Functions,
    joins: Joins,
    quantifiers: Quantifiers,
    witnesses: Witnesses,
    equalities: Equalities,
    integers: Integers,
    products: Products,
    intervals: Intervals,
    counting: Counting,
    sums: Sums,
    totals: Totals,
    closures: Closures,
    shifts: Shifts,
    maps: Maps,
    induction: Induction,
    extremes: Extremes,
    recursion: Recursion,
}
