//! Help, completions and colour.

use crate::sandbox::Sandbox;

#[test]
fn every_command_has_help_with_an_example() {
    let sandbox = Sandbox::with(&[]);
    let help = sandbox.setcert(&["--help"]).exits(0).prints("Examples:\n  setcert ").stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands: Vec<_> = listed.map_while(|line| line.split_whitespace().next()).collect();
    assert!(commands.contains(&"solve"), "{help}");
    for command in commands.into_iter().filter(|command| *command != "help") {
        let help = sandbox.setcert(&[command, "--help"]).exits(0).stdout;
        let (_, examples) = help.split_once("Examples:").expect(command);
        assert!(examples.contains(&format!("setcert {command} ")), "{help}");
    }
    sandbox.check(&["--help"]).exits(0).prints("Examples:\n  setcert-check ");
}

#[test]
fn completions_know_the_commands_and_their_flags() {
    let sandbox = Sandbox::with(&[]);
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let run = sandbox.setcert(&["completions", shell]).exits(0);
        assert!(!run.prints("simulate").prints("certificates").stdout.contains("\\u{"), "{shell}");
    }
    sandbox.setcert(&["completions", "teletype"]).exits(2).reports("bash");
}

#[cfg(unix)]
#[test]
fn no_color_takes_the_colour_from_a_terminal() {
    let has_colour = |arguments: &[&str], no_color: &str| {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_tested-setcert"));
        command.args(arguments).env_clear().env("TERM", "xterm").env("NO_COLOR", no_color);
        let mut terminal = rexpect::session::spawn_command(command, Some(60_000)).unwrap();
        terminal.exp_eof().unwrap().contains("\u{1b}[1m")
    };
    for arguments in [&["solve", "-e", "X in {}"][..], &["solve", "-e", "("], &["--help"]] {
        assert!(has_colour(arguments, "") && !has_colour(arguments, "1"), "{arguments:?}");
    }
}
