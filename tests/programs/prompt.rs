//! The prompt, through a pseudo-terminal and through a pipe.

use crate::sandbox::Sandbox;

#[test]
fn a_script_gets_all_answers_and_goes_on_after_errors() {
    let script = "% a comment\nX in\n\n {1,2}.\nX = .\nconsult('absent').\np(X) :- X = 3.\np(Y). % fine\nground.\n0 < X & X < 2";
    let run = Sandbox::with(&[]).setcert_reading(script, &[]).exits(2);
    assert_eq!(
        run.stdout,
        "X = 1\nX = 2\n2 answers, and no others (checked)\n1 clause is loaded\n\
         Y = 3\n1 answer, and no others (checked)\nX = 1\n1 answer, and no others (checked)\n"
    );
    run.reports("<prompt>:1:5: error").reports("cannot read \"absent\"");
}

#[cfg(unix)]
mod terminal {
    use super::Sandbox;
    use rexpect::session::{PtySession, spawn_command};

    struct Terminal(PtySession);

    impl Terminal {
        fn start(sandbox: &Sandbox) -> Terminal {
            let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_tested-setcert"));
            let folder = sandbox.path("");
            command
                .current_dir(&folder)
                .env("HOME", &folder)
                .env("TERM", "xterm")
                .env("NO_COLOR", "1");
            let mut terminal = Terminal(spawn_command(command, Some(60_000)).unwrap());
            terminal.sees("?- ");
            terminal
        }

        fn types(&mut self, keys: &str) -> &mut Self {
            self.0.send(keys).unwrap();
            self.0.flush().unwrap();
            self
        }

        #[track_caller]
        fn sees(&mut self, text: &str) -> &mut Self {
            self.0.exp_string(text).unwrap();
            self
        }

        #[track_caller]
        fn asks(&mut self, keys: &str, reply: &str) -> &mut Self {
            self.types(keys).sees(reply).sees("?- ")
        }

        #[track_caller]
        fn exits_on(&mut self, keys: &str) {
            self.types(keys).0.exp_eof().unwrap();
        }
    }

    #[test]
    fn answers_come_on_request() {
        let sandbox = Sandbox::with(&[]);
        let mut terminal = Terminal::start(&sandbox);
        terminal.types("X in\r").sees("|  ").types("{1,2,3}.\r").sees("X = 1").sees("(y/n/all) ");
        terminal.types("y\r").sees("X = 2").sees("(y/n/all) ");
        terminal.asks("n\r", "2 answers, and perhaps others (checked)");
        terminal.types("X in {1,2,3}.\r").sees("(y/n/all) ");
        terminal.asks("a\r", "3 answers, and no others (checked)");
        terminal.asks("help\r", "load the standard library").exits_on("halt.\r");
    }

    #[test]
    fn lines_are_edited_completed_and_remembered() {
        let sandbox = Sandbox::with(&[("shades.slog", "favourite(red).")]);
        let mut terminal = Terminal::start(&sandbox);
        terminal.asks("consult('sha\t').\r", "1 clause is loaded");
        terminal.asks("fav\t(C).\r", "C = red");
        sandbox.write("shades.slog", "favourite(blue");
        terminal.asks("reload.\r", "shades.slog:1:").asks("favourite(C).\r", "C = red");
        sandbox.write("shades.slog", "favourite(blue).");
        terminal.asks("reload.\r", "1 clause").asks("\x1b[A\x1b[A\r", "C = blue");
        // Ctrl-A goes to the start of the line.
        terminal.asks(" is 6 * 7.\x01N\r", "N = 42").exits_on("\x04");
        Terminal::start(&sandbox).asks("\x1b[A\r", "N = 42").exits_on("\x04");
    }

    #[test]
    fn ctrl_c_stops_the_goal_and_not_the_program() {
        let sandbox = Sandbox::with(&[]);
        let mut terminal = Terminal::start(&sandbox);
        terminal.asks(
            "spin :- foreach([X in int(1,60000), Y in int(1,60000)], X + Y > 0) or spin.\r",
            "1 clause",
        );
        terminal.types("write(a) & write(b) & nl & spin.\r").sees("ab\r\n");
        terminal.asks("\x03", "the search was interrupted");
        terminal.asks("unfinished(\x03", "\n").asks("N is 6 * 7.\r", "N = 42").exits_on("\x04");
    }
}
