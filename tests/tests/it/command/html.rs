//! The HTML report, in headless Chromium.

use std::os::unix::fs::MetadataExt;

use looprank_tests::Sandbox;
use serde_json::{Value, json};

use super::{COUNTED, ENDLESS, LIST};

/// Opens the report of `files`, runs `script` in it, and gives what the script returns.
fn browse(sandbox: &Sandbox, files: &[&str], script: &str) -> Value {
    let page = sandbox
        .looprank(&[&["--format=html"], files].concat())
        .stdout;
    let driver = format!(
        "<script>
         const all = (query) => [...document.querySelectorAll(query)];
         const texts = (query) => all(query).map((node) => node.textContent);
         let result;
         try {{ result = (() => {{ {script} }})(); }} catch (error) {{ result = error.stack; }}
         document.body.textContent = `RESULT ${{[...new TextEncoder().encode(JSON.stringify(result))]}} `;
         </script>"
    );
    sandbox.write("page.html", page.replace("</body>", &driver));
    let profile = format!("--user-data-dir={}", sandbox.path("profile").display());
    let address = format!("file://{}", sandbox.path("page.html").display());
    #[rustfmt::skip]
    let mut arguments = vec![
        "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
        "--disable-background-networking", "--disable-component-update",
        "--host-resolver-rules=MAP * ~NOTFOUND", "--window-size=1400,900", "--dump-dom",
        &profile, &address,
    ];
    // Chromium's own sandbox refuses root.
    if sandbox.path("page.html").metadata().unwrap().uid() == 0 {
        arguments.push("--no-sandbox");
    }
    let dom = sandbox.run("chromium", &arguments).success().stdout;
    let bytes = dom
        .rsplit_once("RESULT ")
        .unwrap()
        .1
        .split(' ')
        .next()
        .unwrap();
    let bytes: Vec<u8> = bytes.split(',').map(|byte| byte.parse().unwrap()).collect();
    serde_json::from_slice(&bytes).unwrap()
}

#[test]
fn the_table_sorts_filters_and_selects() {
    let sandbox = Sandbox::with("a.c", [COUNTED, LIST, ENDLESS].concat());
    let script = "
        const names = () => texts('#table .row > :nth-child(2)').join();
        const seen = { kinds: texts('#kinds button'), first: names(), margin: texts('.margin .badge') };
        seen.proof = texts('#detail td').includes('Ranking function');
        seen.backEdges = all('#detail .graph .back').length;
        all('#columns button')[1].click();
        seen.sorted = names();
        all('#kinds .unknown')[0].click();
        seen.unknown = names();
        all('#table .row')[0].click();
        seen.selected = [texts('#detail h2')[0], texts('.line.inside .number').join()];
        all('#kinds .all')[0].click();
        all('#search')[0].value = 'IDLE';
        all('#search')[0].dispatchEvent(new Event('input'));
        seen.searched = names();
        return seen;";
    assert_eq!(
        browse(&sandbox, &["a.c"], script),
        json!({
            "kinds": ["3loops", "1bounded", "1unknown", "1nonterminating"],
            "first": "sum,length,idle",
            "margin": ["O(n)", "unknown", "nonterminating"],
            "proof": true,
            "backEdges": 1,
            "sorted": "idle,length,sum",
            "unknown": "length",
            "selected": ["length", "10,11,12,13"],
            "searched": "idle",
        })
    );
}

#[test]
fn source_text_and_file_names_stay_text() {
    let markup = "</script><img src=x><!-- /*DATA*/ &amp;";
    let name = "<img src=y>.c";
    let text = ENDLESS.replace("(;;)", &format!("(;;) // looprank-accept: {markup}"));
    let script = "return [all('img').length, texts('#file')[0], texts('#detail li').find((t) => t.startsWith('accepted')),
                          texts('.line .comment')[0], texts('#errors pre')[0].split(':')[0]];";
    assert_eq!(
        browse(&Sandbox::with(name, text), &[name, "<img src=z>.c"], script),
        json!([
            0,
            name,
            format!("accepted: {markup}"),
            format!("// looprank-accept: {markup}"),
            "<img src=z>.c"
        ])
    );
}

#[test]
fn a_long_file_draws_only_what_is_in_view() {
    let function = |n| COUNTED.replace("sum", &format!("sum{n}")) + &"\n".repeat(994);
    let sandbox = Sandbox::with("a.c", (0..200).map(function).collect::<String>());
    let script = "
        all('#columns button')[0].click();
        all('#table .row')[0].click();
        return [texts('.line.inside .number'), all('body *').length < 2000];";
    assert_eq!(
        browse(&sandbox, &["a.c"], script),
        json!([["199003", "199004"], true])
    );
}
