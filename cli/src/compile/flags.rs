//! Which of a build's compiler flags matter to the analysis.
//!
//! A flag is kept unless it is known to write a file, load a plugin, instrument or optimise the
//! code, or concern only warnings and linking: an unknown flag may change what the program means.

use std::path::{Path, PathBuf};

use crate::paths;

/// Their value is a folder to search for headers, joined or in the next word.
const INCLUDE_FLAGS: &[&str] = &["-I", "-iquote", "-isystem", "-idirafter"];

#[rustfmt::skip]
const KEPT_WITH_VALUE: &[&str] = &[
    "-D", "-U", "-x", "-include", "-imacros", "-isysroot", "--sysroot", "-iprefix", "-iwithprefix",
    "-iwithprefixbefore", "-iwithsysroot", "-isystem-after", "-cxx-isystem", "-target", "-arch",
    "-F", "-iframework", "-mthread-model", "-meabi", "-ivfsoverlay", "-resource-dir", "--std",
];

#[rustfmt::skip]
const DROPPED_WITH_VALUE: &[&str] = &[
    "-o", "--output", "-MF", "-MT", "-MQ", "-MJ", "-Xlinker", "-Xassembler", "-mllvm", "--param",
    "-L", "-l", "-T", "-u", "-z", "-B", "-specs", "--specs", "-aux-info", "-dumpdir", "-dumpbase",
    "-include-pch", "--serialize-diagnostics", "-serialize-diagnostics", "-dependency-file",
    "-e", "-framework", "-load", "-plugin", "-add-plugin", "-gen-cdb-fragment-path",
];

#[rustfmt::skip]
const DROPPED: &[&str] = &[
    "-c", "-S", "-E", "-v", "-H", "-p", "-pg", "-w", "-s", "-pipe", "-shared", "-static", "-###",
    "--", "--analyze", "--precompile", "--compile",
];

#[rustfmt::skip]
const DROPPED_PREFIXES: &[&str] = &[
    "-O", "-g", "-W", "-M", "-o", "-L", "-l", "-T", "-B", "-R", "-d", "-pedantic", "-emit-",
    "-specs=", "--specs=", "--param=", "--output=", "--write-", "-coverage", "--coverage",
    "-save-", "--save-", "-fsave-", "-foptimization-record", "-fopt-info", "-fdump-", "-ftime-",
    "-fstack-usage", "-fcallgraph-info", "-fproc-stat-report", "-fcrash-diagnostics", "-fdeps-",
    "-fmodule-output", "-fmodule-mapper", "-fmodules-cache-path", "-fmodules-ts", "-fsyntax-only",
    "-fplugin", "-fpass-plugin", "-fsanitize", "-fprofile", "-fcs-profile", "-fmemory-profile",
    "-fcoverage", "-ftest-coverage", "-finstrument", "-fxray", "-fopenmp", "-flto", "-fthin",
    "-fwhole-program", "-fembed-bitcode", "-fdiagnostics", "-fcolor", "-fdebug-",
    "-ffile-prefix-map", "-ffile-compilation-dir", "-finput-charset",
];

const DRIVERS: &[&str] = &["gcc", "g++", "cc", "c++", "clang", "clang++"];

/// The flags for clang that stand for a recorded command, which ran in `directory`.
pub fn of_command(words: &[String], directory: &Path) -> Vec<String> {
    // Launchers such as ccache come before the compiler, and have no compiler's name.
    let mut programs = words.iter().take_while(|word| !word.starts_with('-'));
    let compiler = programs.find_map(|word| Compiler::named(Path::new(word)));
    let mut flags = compiler.map_or(Vec::new(), Compiler::implied_flags);
    flags.extend(for_analysis(words, directory, false));
    flags
}

/// The flags for clang that stand for the words after `--`.
pub fn of_user(words: &[String]) -> Vec<String> {
    for_analysis(words, Path::new("."), true)
}

/// A compiler's name, such as `arm-none-eabi-gcc-12`, taken apart.
struct Compiler<'a> {
    program: &'a Path,
    target: Option<String>,
    driver: &'a str,
}

impl<'a> Compiler<'a> {
    fn named(program: &'a Path) -> Option<Self> {
        let name = program.file_name()?.to_str()?;
        let parts: Vec<_> = name.trim_end_matches(".exe").split('-').collect();
        let at = parts.iter().position(|part| DRIVERS.contains(part))?;
        // One word before the driver is usually a wrapper's name, as in `musl-gcc`.
        let is_cross = at >= 2 || matches!(parts[..at], ["avr" | "msp430"]);
        Some(Self {
            program,
            target: is_cross.then(|| parts[..at].join("-")),
            driver: parts[at],
        })
    }

    /// What the name says, which clang needs to be told. The compiler itself is never run.
    fn implied_flags(self) -> Vec<String> {
        let mut flags = Vec::new();
        if self.driver.ends_with("++") {
            flags.push("--driver-mode=g++".to_owned());
        }
        let Some(target) = self.target else {
            return flags;
        };
        flags.push(format!("--target={target}"));
        let is_bare_arm = target.starts_with("arm") && target.ends_with("-eabi");
        if is_bare_arm && !self.driver.starts_with("clang") {
            flags.push("-fshort-enums".to_owned());
        }
        let toolchain = self.program.ancestors().nth(2);
        let roots = toolchain
            .into_iter()
            .chain(["/usr", "/usr/lib"].map(Path::new));
        let mut headers = roots.map(|root| root.join(&target).join("include"));
        if let Some(folder) = headers.find(|folder| folder.is_absolute() && folder.is_dir()) {
            flags.push(format!("-idirafter{}", folder.display()));
        }
        flags
    }
}

/// The flags to keep. Include folders become absolute, so that a header has one name in every unit.
///
/// A bare word is a program or a file in a recorded command, but some flag's value among the user's.
fn for_analysis(words: &[String], directory: &Path, keep_bare_words: bool) -> Vec<String> {
    let mut kept = Vec::new();
    let mut words = words.iter().map(String::as_str);
    while let Some(word) = words.next() {
        let include = INCLUDE_FLAGS.iter().find(|&flag| word.starts_with(flag));
        if KEPT_WITH_VALUE.contains(&word) {
            kept.extend([word].into_iter().chain(words.next()).map(String::from));
        } else if let Some(flag) = include {
            let folder = match &word[flag.len()..] {
                "" => words.next().unwrap_or("."),
                joined => joined,
            };
            // These start from the sysroot, or are GCC's `-I-`.
            let folder = match folder.starts_with(['=', '$', '-']) {
                true => PathBuf::from(folder),
                false => paths::resolve(directory, Path::new(folder)),
            };
            kept.push(format!("{flag}{}", folder.display()));
        } else if word == "-Xclang" || word == "-Xpreprocessor" {
            match words.next() {
                // The value has its own `-Xclang`.
                Some(inner) if DROPPED_WITH_VALUE.contains(&inner) => _ = words.nth(1),
                Some(inner) if !is_dropped(inner) => kept.extend([word, inner].map(String::from)),
                _ => {}
            }
        } else if DROPPED_WITH_VALUE.contains(&word) {
            words.next();
        } else if let Some(list) = word.strip_prefix("-Wp,") {
            let is_macro =
                |flag: &&str| flag.len() > 2 && matches!(flag.get(..2), Some("-D" | "-U"));
            kept.extend(list.split(',').filter(is_macro).map(String::from));
        } else if !is_dropped(word) && (word.starts_with('-') || keep_bare_words) {
            kept.push(word.to_owned());
        }
    }
    kept
}

fn is_dropped(flag: &str) -> bool {
    DROPPED.contains(&flag) || DROPPED_PREFIXES.iter().any(|p| flag.starts_with(p))
}

/// The folders that the flags name as holding the user's own headers.
pub fn user_folders<'a>(flags: impl Iterator<Item = &'a String>, directory: &Path) -> Vec<PathBuf> {
    let folders = flags.filter_map(|flag| flag.strip_prefix("-I").or(flag.strip_prefix("-iquote")));
    folders
        .map(|folder| paths::resolve(directory, Path::new(folder)))
        .collect()
}

/// Whether clang's messages blame the flag itself, as one that it lacks.
pub fn is_refused(flag: &str, messages: &str) -> bool {
    // Without its target, the code would be analysed with the wrong sizes.
    if !flag.starts_with('-') || flag.starts_with("--target") || flag == "-target" {
        return false;
    }
    let about_flags = messages.lines().filter_map(|line| {
        let (origin, message) = line.split_once("error: ")?;
        (origin.matches(':').count() <= 1).then_some(message)
    });
    let names_flag = |quoted: &str| match flag.split_once('=') {
        _ if quoted == flag => true,
        Some((name, _)) if quoted.strip_suffix('=') == Some(name) => true,
        Some((name, value)) => name.starts_with("-m") && quoted == value,
        None => false,
    };
    about_flags
        .flat_map(|message| message.split('\'').skip(1).step_by(2).take(2))
        .any(names_flag)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn translate(command: &str) -> String {
        let words = shlex::split(command).unwrap();
        of_command(&words, Path::new("/no/build")).join(" ")
    }

    #[test]
    fn meaning_is_kept_and_side_effects_are_dropped() {
        assert_eq!(
            translate(
                "ccache gcc -O3 -Wall -Werror -MD -MF a.d -Wp,-MMD,b.d,-DX=1 -D Y -I ../inc \
                 -fwrapv -fno-strict-aliasing -funsigned-char -save-temps --coverage \
                 -Xclang -load -Xclang p.so -fpass-plugin=q.so --param a=b -o a.o -c ../a.c"
            ),
            "-DX=1 -D Y -I/no/inc -fwrapv -fno-strict-aliasing -funsigned-char"
        );
    }

    #[test]
    fn the_compilers_name_gives_the_target() {
        assert_eq!(
            translate("sccache /no/bin/xy-linux-gnu-gcc-12 a.c"),
            "--target=xy-linux-gnu"
        );
        assert_eq!(translate("musl-gcc -c a.c"), "");
        assert_eq!(translate("c++ -c a.c"), "--driver-mode=g++");
        assert!(translate("avr-gcc -c a.c").starts_with("--target=avr"));
        assert!(
            translate("arm-none-eabi-gcc a.c").starts_with("--target=arm-none-eabi -fshort-enums")
        );
    }

    #[test]
    fn only_flags_that_clang_blames_are_refused() {
        let messages = "clang-22: error: unknown argument: '-fconserve-stack'\n\
                        clang-22: error: unsupported argument 'zz' to option '-mcpu='\n\
                        error: unknown target CPU 'yy'\n\
                        error: unknown target triple '--target=q'\n\
                        a.c:1:2: error: needs '-fwrapv'\n";
        for flag in ["-fconserve-stack", "-mcpu=zz", "-march=yy"] {
            assert!(is_refused(flag, messages), "{flag}");
        }
        for flag in ["-fwrapv", "--target=q", "-DCPU=yy", "zz"] {
            assert!(!is_refused(flag, messages), "{flag}");
        }
    }
}
