//! What the theories say of a model.

use dashu_int::IBig;
use setcert_certificate::logic::{Sort, Term};
use std::rc::Rc;

#[derive(Default)]
pub struct Sketch {
    pub copies: Copies,
    /// Sets whose values are worked out from those of their arguments, and not from their members.
    pub computed: Vec<Term>,
}

/// How many nameless members each region has.
pub type Copies = Vec<(Rc<Region>, IBig)>;

pub struct Region {
    /// The sets that its members are in.
    pub sets: Vec<Term>,
    pub shape: Shape,
    /// The sets that only a quantifier's body has, and that a member brings into play.
    pub met: Vec<Term>,
}

/// The form of a nameless member. Copies differ in their holes.
pub enum Shape {
    Hole(Option<Sort>),
    /// An integer, within a segment if its region has one, and else beyond all points.
    Integer {
        is_below: bool,
    },
    Named(Term),
    /// The constructor of this term, with these arguments.
    Tree(Term, Vec<Shape>),
}

impl Shape {
    pub fn can_be_copied(&self) -> bool {
        match self {
            Shape::Hole(_) | Shape::Integer { .. } => true,
            Shape::Named(_) => false,
            Shape::Tree(_, parts) => parts.iter().any(Shape::can_be_copied),
        }
    }
}
