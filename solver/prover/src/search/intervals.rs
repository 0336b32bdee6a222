//! The members of intervals: named integers, segments to count in, and enumeration.

use super::Search;
use super::branch::{List, Role};
use crate::key::Key;
use crate::matching::Point;
use dashu_int::IBig;
use rustc_hash::FxHashSet;
use setcert_certificate::logic::{Op, Term};

/// The longest interval that is enumerated when counting gives no model.
const MAX_ENUMERATED: usize = 100_000;

impl Search<'_> {
    pub(super) fn limits(&mut self, interval: Term) -> [IBig; 2] {
        [0, 1].map(|position| self.value(self.terms.arg(interval, position)))
    }

    pub(super) fn intervals(&self) -> Vec<Term> {
        let lazy = self.branch[List::LazySets].iter().copied();
        lazy.filter(|&set| self.terms.op(set) == Op::Interval).collect()
    }

    /// Makes each named integer a member of the listed intervals in which its value lies.
    pub(super) fn fill_intervals(&mut self) {
        let mut intervals = self.intervals();
        intervals.retain(|&it| {
            self.branch.has(it, Role::Demanded) || self.branch.has(it, Role::Counted)
        });
        if intervals.is_empty() {
            return;
        }
        let numbers = self.compared_numbers();
        for interval in intervals {
            let ([low, high], class) = (self.limits(interval), self.graph.class(interval));
            self.work += numbers.len() as u64;
            for (value, term) in &numbers {
                if (&low..=&high).contains(&value)
                    && !self.index.contains(self.graph.class(*term), class)
                {
                    self.offer(*term, interval);
                }
            }
        }
    }

    /// The places where membership in an interval, or a quantifier's comparison, can change.
    pub(super) fn points(&self) -> Vec<Point> {
        let mut points = self.branch.points.clone();
        for interval in self.intervals().into_iter().filter(|it| !self.is_segment(*it)) {
            points.extend([0, 1].map(|at| Point(self.terms.arg(interval, at), at as i8)));
        }
        let mut seen = FxHashSet::default();
        points.retain(|&point| seen.insert(point));
        points
    }

    pub(super) fn is_segment(&self, interval: Term) -> bool {
        self.branch.has(interval, Role::Segment)
    }

    pub(super) fn position(&mut self, Point(term, offset): Point) -> IBig {
        self.value(term) + offset
    }

    /// Fixes the order of the points, and counts the segments between neighbours.
    pub(super) fn cut_into_segments(&mut self) {
        let (before, mut points) = (self.progress, self.points());
        points.iter().for_each(|point| self.register_leaves(point.0));
        if self.progress > before || points.len() < 2 {
            return;
        }
        let key = Key::of(("segments", &points));
        if self.branch.is_done(key) {
            return;
        }
        points.sort_by_cached_key(|&point| self.position(point));
        let mut order = Vec::new();
        for pair in points.windows(2) {
            let sides =
                [pair[0], pair[1]].map(|Point(term, offset)| self.shifted(term, offset.into()));
            order.push(self.terms.make(Op::Le, &sides));
        }
        // The segments are made once the order holds, so that they go when it does.
        order.retain(|&literal| self.wish(literal));
        if !order.is_empty() {
            return;
        }
        self.branch.once(key);
        for pair in points.windows(2) {
            let limits = [(pair[0], 0), (pair[1], -1)]
                .map(|(Point(term, offset), step)| self.shifted(term, (offset + step).into()));
            let segment = self.terms.make(Op::Interval, &limits);
            if !self.branch.has(segment, Role::Registered) {
                self.branch.give(segment, Role::Segment);
            }
            self.register_size(segment);
        }
    }

    /// Names some of the integers that an interval has beyond its named members.
    pub(super) fn enumerate_intervals(&mut self) {
        let taken: FxHashSet<IBig> = self.compared_numbers().into_iter().map(|it| it.0).collect();
        let mut intervals = self.branch[List::DemandedIntervals].clone();
        intervals.sort_by_cached_key(|&interval| {
            let [low, high] = self.limits(interval);
            high - low
        });
        for interval in intervals {
            let (before, [low, high]) = (self.progress, self.limits(interval));
            let length = usize::try_from(high - &low + 1).unwrap_or(0).min(MAX_ENUMERATED);
            let missing = (0..length).filter(|&offset| !taken.contains(&(&low + offset)));
            for offset in missing.take(taken.len().max(16)) {
                let element = self.shifted(self.terms.arg(interval, 0), offset.into());
                self.offer(element, interval);
            }
            if self.progress > before {
                return;
            }
        }
    }
}
