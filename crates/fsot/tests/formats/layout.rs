use std::io::Cursor;

use calamine::Reader;
use fsot::analysis::Layout;
use fsot::formats::LayoutFormat::{self, *};
use unicode_width::UnicodeWidthStr;

use crate::{AWKWARD, AWKWARD_RANKING, random, random_table, ranked, read};

const CODAS: &str = ",,,NoCoda,Dep,Max\npats,pats,,2\n,pa.tə.sə,,,2\n,pa,,,,2\n,p,,,,9\n";

fn layout(text: &str, ranking: &str) -> Layout {
    Layout::new(&ranked(text, ranking)).unwrap()
}

fn render(layout: &Layout, format: LayoutFormat) -> String {
    String::from_utf8(layout.render(format).unwrap()).unwrap()
}

#[test]
fn a_tableau_has_a_hand_fatal_marks_shading_and_dashes() {
    let layout = layout(CODAS, "NoCoda, Dep >> Max");
    let plain = [
        "  /pats/   │ NoCoda ┆ Dep │ Max │",
        "───────────┼────────┼─────┼─────┤",
        "  pats     │  *!*   ┆     │░░░░░│",
        "  pa.tə.sə │        ┆ *!* │░░░░░│",
        "☞ pa       │        ┆     │ **  │",
        "  p        │        ┆     │ 9!  │",
    ];
    assert_eq!(layout.to_text().lines().collect::<Vec<_>>(), plain);
    let comparative = [
        "  /pats/   │ NoCoda ┆ Dep  │ Max │",
        "───────────┼────────┼──────┼─────┤",
        "☞ pa       │        ┆      │ **  │",
        "  pats     │  ** W  ┆      │  L  │",
        "  pa.tə.sə │        ┆ ** W │  L  │",
        "  p        │        ┆      │ 9 W │",
    ];
    assert_eq!(layout.comparative().to_text().lines().collect::<Vec<_>>(), comparative);
}

#[test]
fn pools_add_up_and_an_attested_loser_heads_the_comparison() {
    let layout = layout(&CODAS.replace(",pa,,", ",pa,1,"), "Dep + Max >> NoCoda");
    let expected = "\u{feff}input,candidate,winner,Dep + Max,NoCoda\n\
        pats,pa,☹,**,\npats,pats,☞,L,** W\npats,pa.tə.sə,,**,\npats,p,,9 W,\n";
    assert_eq!(render(&layout.comparative(), Csv), expected);
}

#[test]
fn without_a_ranking_nothing_is_fatal_and_attested_rows_win() {
    let layout = Layout::new(&read(CODAS.replace(",p,,", ",p,1,")).tableaux).unwrap();
    let text = layout.to_text();
    assert!(text.contains("☞ p ") && text.contains('┆') && !text.contains(['!', '░']), "{text}");
    let unattested = Layout::new(&read(CODAS).tableaux).unwrap();
    assert_eq!(unattested.clone().comparative().to_text(), unattested.to_text());
}

#[test]
fn marks_and_shading_hold_under_every_total_order_that_fits() {
    let rankings =
        ["A >> B >> C >> D", "A, B >> C, D", "A >> B; C >> D", "A, B, C, D", "A >> B, C; B >> D"];
    let mut next = random(4);
    for round in 0..400 {
        let tableaux = ranked(&random_table(&mut next, 1), rankings[round % rankings.len()]);
        let ranking = tableaux.ranking.as_ref().unwrap();
        let column = |name: &String| tableaux.names().iter().position(|n| n == name).unwrap();
        let columns: Vec<_> = ranking.names().iter().map(column).collect();
        let rows = &tableaux.tableaux[0].rows;
        let marks = |row: usize, c: usize| rows[row].violations[columns[c]];
        let text = Layout::new(&tableaux).unwrap().to_text();
        let cells: Vec<Vec<_>> =
            text.lines().skip(2).map(|l| l.split(['│', '┆']).collect()).collect();

        let orders = (0..256).map(|n: usize| [n % 4, n / 4 % 4, n / 16 % 4, n / 64]);
        let fits = |order: &[usize; 4]| {
            (0..4).all(|i| {
                (0..i)
                    .all(|j| order[i] != order[j] && !ranking.order().dominates(order[i], order[j]))
            })
        };
        let mut wins = vec![false; rows.len()];
        for order in orders.filter(fits) {
            let mut alive: Vec<_> = (0..rows.len()).collect();
            for c in order {
                let before = alive.clone();
                let fewest = alive.iter().map(|&row| marks(row, c)).min().unwrap();
                alive.retain(|&row| marks(row, c) == fewest);
                for (row, cells) in cells.iter().enumerate() {
                    let (is_shaded, fatal) =
                        (cells[c + 1].contains('░'), cells[c + 1].trim().find('!'));
                    let is_settled =
                        !before.contains(&row) || (before.len() == 1 && rows.len() > 1);
                    assert!(is_settled || !is_shaded, "{text}");
                    assert!(fatal.is_none() || !alive.contains(&row), "{text}");
                    if ranking.order().is_total() {
                        let dies = before.contains(&row) && !alive.contains(&row);
                        assert_eq!(
                            (is_shaded, fatal),
                            (is_settled, dies.then_some(fewest as usize + 1)),
                            "{text}"
                        );
                    }
                }
            }
            alive.into_iter().for_each(|row| wins[row] = true);
        }
        for (cells, wins) in cells.iter().zip(wins) {
            let line = cells.concat();
            assert_eq!((line.contains('☞'), line.contains('!')), (wins, !wins), "{text}");
        }
    }
}

#[test]
fn ipa_is_aligned_in_a_terminal() {
    let text = layout(AWKWARD, AWKWARD_RANKING).to_text();
    let lines: Vec<_> = text.lines().take_while(|line| !line.is_empty()).collect();
    assert!(
        lines.len() == 5 && lines.iter().all(|line| line.width() == lines[0].width()),
        "{text}"
    );
}

#[test]
fn users_text_stays_text() {
    let layout = layout(AWKWARD, AWKWARD_RANKING);
    let cases: [(_, &[&str]); 5] = [
        (Html, &[">Id(a,b)&amp;&lt;i&gt;<", ">&quot;ka; *a*_b_<", "dashed", "#d9d9d9"]),
        (Latex, &[r"*Coda\_σ & Id(a,b)\&<i> & Max\#\%\{x\}", r"\textbackslash{}\$", "|c:c|c|c|"]),
        (Typst, &[r#""*[+cor]|~^\\$""#, r#""\"ka; *a*_b_""#, "vline(x: 3, stroke: (thick"]),
        (Markdown, &[r"Id(a,b)\&\<i\>", r"\*\[+cor\]\|\~^\\\$", r"\*a\*\_b\_", "Unranked: "]),
        (Csv, &[",'=t͡ʃa+1,", "\n'-ka,\"\"\"ka; *a*_b_\","]),
    ];
    for (format, parts) in cases {
        let text = render(&layout, format);
        parts.iter().for_each(|part| assert!(text.contains(part), "{part} in {text}"));
    }
    let mut workbook = calamine::Xlsx::new(Cursor::new(layout.render(Xlsx).unwrap())).unwrap();
    let sheet = workbook.worksheet_range("Sheet1").unwrap();
    assert_eq!((&sheet[(2, 1)], &sheet[(2, 2)]), (&"=t͡ʃa+1".into(), &"*!**".into()));
    assert!(workbook.worksheet_formula("Sheet1").unwrap().is_empty());
}
