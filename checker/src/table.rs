//! The rule table, which the build script has read.

use setcert_certificate::table::Table;
use std::sync::LazyLock;

pub fn table() -> &'static Table {
    static TABLE: LazyLock<Table> = LazyLock::new(|| {
        Table::decode(include_bytes!(concat!(env!("OUT_DIR"), "/table")))
            .expect("the table is part of the program, and tests read it")
    });
    &TABLE
}
