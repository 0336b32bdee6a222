//! Intervals, cut into segments at their limits.

use crate::core::{Core, Role};
use crate::key::Key;
use crate::matching::Point;
use setcert_certificate::logic::Op;

/// Fixes the order of the points, and counts the segments between neighbours.
pub fn cut_into_segments(core: &mut Core) {
    let (before, mut points) = (core.progress, core.points());
    points.iter().for_each(|point| core.register_leaves(point.0));
    if core.progress > before || points.len() < 2 {
        return;
    }
    let key = Key::of(("segments", &points));
    if core.branch.is_done(key) {
        return;
    }
    points.sort_by_cached_key(|&point| core.position(point));
    let mut order = Vec::new();
    for pair in points.windows(2) {
        let sides = [pair[0], pair[1]].map(|Point(term, offset)| core.shifted(term, offset.into()));
        order.push(core.terms.make(Op::Le, &sides));
    }
    // The segments are made once the order holds, so that they go when it does.
    order.retain(|&literal| core.wish(literal));
    if !order.is_empty() {
        return;
    }
    core.branch.once(key);
    for pair in points.windows(2) {
        let limits = [(pair[0], 0), (pair[1], -1)]
            .map(|(Point(term, offset), step)| core.shifted(term, (offset + step).into()));
        let segment = core.terms.make(Op::Interval, &limits);
        if !core.branch.has(segment, Role::Registered) {
            core.branch.give(segment, Role::Segment);
        }
        core.register_size(segment);
    }
}
