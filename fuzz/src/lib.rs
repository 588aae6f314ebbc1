//! What the targets for the readers share.

use fsot::analysis::{Layout, Tableaux};
use fsot::formats::{DataFile, TableauFile, TableauFormat};

/// Reads `bytes` as each kind of file. Tableaux that can be read must also print, and must keep
/// their marks when they are written and read again.
pub fn read(bytes: &[u8]) {
    let _ = DataFile::new("fuzz", bytes, None);
    let mut known = TableauFile::new("known", b"\t\t\tA\tB\tC\na\tb\t1\n", None).unwrap();
    let _ = known.add_fixed("fuzz", bytes, None);
    let Ok(file) = TableauFile::new("fuzz", bytes, None) else { return };
    // Pooled marks may overflow, which is an error.
    if let Ok(layout) = Layout::new(&file.tableaux) {
        assert!(!layout.to_text().is_empty() && !layout.comparative().to_html().is_empty());
    }
    // These mean something else in some format, where they are refused or taken as signs.
    let content = format!("{:?}", file.tableaux).to_lowercase();
    let reserved = ["☞", "👉", "☛", "➔", "#", "(a ", "[end of tableaux]", "ootextfile", "\\s{"];
    if reserved.iter().any(|text| content.contains(text)) {
        return;
    }
    for format in [TableauFormat::Otsoft, TableauFormat::Maxent, TableauFormat::Praat] {
        let Ok(written) = file.tableaux.export(format) else { continue };
        let again = TableauFile::new(format.name(), &written, None).unwrap();
        assert_eq!(marks(&again.tableaux), marks(&file.tableaux), "{format}");
    }
}

fn marks(tableaux: &Tableaux) -> Vec<&[u64]> {
    tableaux.tableaux.iter().flat_map(|tableau| &tableau.rows).map(|row| &*row.violations).collect()
}
