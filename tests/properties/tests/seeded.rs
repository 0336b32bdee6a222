//! Each property on a fixed run of inputs. `SETCERT_CASES` makes the runs longer.

use setcert_properties::goals::{Goal, as_file};
use setcert_properties::{agreement, certificates, forgery, machines, readers, seeded_bytes};
use std::time::Duration;

/// Only a search that would never end should meet it.
const PATIENCE: Duration = Duration::from_secs(2);

fn seeds(count: u64) -> std::ops::Range<u64> {
    0..std::env::var("SETCERT_CASES").map_or(count, |cases| cases.parse().unwrap())
}

#[test]
fn the_engines_agree_with_brute_force() {
    let all: Vec<_> =
        seeds(600).map(|seed| (seed, agreement::check(&seeded_bytes(seed), PATIENCE))).collect();
    let percent = |test: fn(&agreement::Compared) -> bool| {
        100 * all.iter().filter(|it| test(&it.1)).count() / all.len()
    };
    let open =
        all.iter().filter(|(_, it)| it.has_solution.is_some() && !(it.bounded && it.unbounded));
    open.for_each(|(seed, it)| {
        println!("% {it:?}\n{}", as_file(&Goal::new(&seeded_bytes(*seed)).source(!it.bounded)))
    });
    assert!((20..80).contains(&percent(|it| it.has_solution == Some(true))));
    assert!(percent(|it| it.bounded) >= 99);
    assert!(percent(|it| it.unbounded) >= 98);
    assert!(percent(|it| it.enumerated) >= 50);
}

#[test]
fn no_forgery_establishes_anything_false() {
    let tallies: Vec<_> =
        seeds(600).map(|seed| forgery::check(&seeded_bytes(seed), PATIENCE)).collect();
    assert!(tallies.iter().map(|it| it.rejected).sum::<usize>() > 2 * tallies.len());
    assert!(tallies.iter().map(|it| it.accepted).sum::<usize>() > tallies.len());
}

#[test]
fn a_verified_machine_has_no_bad_run() {
    use machines::Verified::{Fails, Holds, Refused, Unknown};
    let all: Vec<_> =
        seeds(200).map(|seed| machines::check(&seeded_bytes(seed), PATIENCE)).collect();
    let percent = |wanted| 100 * all.iter().filter(|it| **it == wanted).count() / all.len();
    assert!(percent(Holds) >= 15 && percent(Fails) >= 15 && percent(Refused) >= 3, "{all:?}");
    assert!(percent(Unknown) <= 3, "{all:?}");
}

/// The input with one byte changed, at each of some places.
fn damaged(bytes: &[u8], seed: u64) -> impl Iterator<Item = Vec<u8>> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..30).map(move |_| {
        let mut copy = bytes.to_vec();
        copy[random.usize(..bytes.len())] = bytes[random.usize(..bytes.len())];
        copy
    })
}

#[test]
fn a_damaged_certificate_is_rejected_or_still_right() {
    let mut rejected = 0;
    for seed in seeds(60) {
        let Some(honest) = certificates::sample(seed, PATIENCE) else { continue };
        assert!(certificates::check(&honest, PATIENCE));
        rejected += damaged(&honest, seed).filter(|it| !certificates::check(it, PATIENCE)).count();
    }
    assert!(rejected > 500);
}

#[test]
fn damaged_text_is_read_or_refused_at_a_place() {
    let goals = seeds(40).map(|seed| as_file(&Goal::new(&seeded_bytes(seed)).source(false)));
    let script = include_str!("../../../examples/smtlib/quorums.smt2");
    let machine = include_str!("../../../examples/machines/library.slog");
    for (seed, text) in (0..).zip(goals.chain([script.into(), machine.into()])) {
        assert!(readers::check(text.as_bytes(), PATIENCE) > 0, "{text}");
        damaged(text.as_bytes(), seed).for_each(|it| _ = readers::check(&it, PATIENCE / 10));
    }
}
