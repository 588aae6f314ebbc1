//! Reading the marks of a table's candidates, and refusing those that may be something else.

use super::columns::Columns;
use super::grid::{Grid, GridRow};
use super::rows::{Entry, Group};
use crate::Result;
use crate::base::decimal::Decimal;
use crate::base::marks::{Mark, Matrix};
use crate::base::text::excerpt;
use crate::formats::read::Origin;
use crate::formats::read::cells::{self, Numbers};
use crate::formats::read::headings::is_constraint_like;
use crate::formats::read::roles::{ColumnRole, Minus};

pub(super) fn read(
    grid: &Grid,
    columns: &Columns,
    groups: &[Group],
    origin: &Origin,
) -> Result<Matrix> {
    let entries = || groups.iter().flat_map(|group| &group.entries);
    let marks = Vec::from_iter(columns.all(ColumnRole::Marks));
    let long = Vec::from_iter(marks.iter().copied().filter(|&c| columns.profiles[c].long > 0));
    let all = entries().flat_map(|entry| long.iter().map(|&c| grid.cell(entry.row, c)));
    let numbers = Numbers::new(grid.sheet, all);
    let mut matrix = Matrix::new(marks.len());
    let (mut negative, mut has_positive) = (None, false);
    for &Entry { row, .. } in entries() {
        if let Some(counts) = digits(grid, row, &marks).filter(|_| origin.roles.minus.is_none()) {
            has_positive = has_positive || counts.iter().any(|&count| count > 0);
            matrix.push_row(counts);
            continue;
        }
        for &column in &marks {
            let cell = grid.cell(row, column);
            if cell.is_empty() {
                matrix.push(Mark::Count(0));
                continue;
            }
            let at = grid.at(row, column);
            let mark = numbers.marks(cell, at, grid.columns[column].heading, origin)?;
            match &mark {
                Mark::Other(number) if number.is_negative() => negative = negative.or(Some(at)),
                mark => has_positive |= *mark != Mark::Count(0),
            }
            let is_negated = origin.roles.minus == Some(Minus::Violation);
            matrix.push(if is_negated { (-Decimal::from(mark)).into() } else { mark });
        }
    }
    match (negative, has_positive, origin.roles.minus) {
        (Some((number, column)), false, None) => {
            let cause = "no mark is positive, so a minus may mean a violation or a reward";
            let hint = "say which, with --minus violation or --minus reward";
            return Err(origin.error(&grid.sheet.place(number, column), cause, hint));
        }
        (None, true, Some(Minus::Violation)) => {
            let cause = "no mark is negative, so all would become rewards";
            return Err(origin.misuse(cause, "leave out --minus"));
        }
        _ => {}
    }
    for column in (0..grid.columns.len()).filter(|&column| !columns.is_stated[column]) {
        match columns.role(column) {
            ColumnRole::Label => check_unnamed(grid, columns, column, groups, origin)?,
            ColumnRole::Marks if columns.profiles[column].numbers > 0 => {
                check_computed(grid, column, groups, origin)?;
            }
            _ => {}
        }
    }
    Ok(matrix)
}

/// A row's marks, if each is blank or one digit, as most are.
fn digits(grid: &Grid, row: GridRow, columns: &[usize]) -> Option<Vec<u64>> {
    let mut counts = Vec::with_capacity(columns.len());
    for &column in columns {
        counts.push(match grid.cell(row, column).as_bytes() {
            [] => 0,
            [digit @ b'0'..=b'9'] => (digit - b'0').into(),
            _ => return None,
        });
    }
    Some(counts)
}

/// Marks under no name may have slipped, or the names may have.
fn check_unnamed(
    grid: &Grid,
    columns: &Columns,
    column: usize,
    groups: &[Group],
    origin: &Origin,
) -> Result<()> {
    let is_late = columns.find(ColumnRole::Candidate) < Some(column);
    if !is_late || !grid.columns[column].heading.is_empty() {
        return Ok(());
    }
    let mut rows = groups.iter().flat_map(|group| &group.entries).map(|entry| entry.row);
    let marked =
        rows.find(|&row| matches!(cells::marks(grid.cell(row, column)), Some(Mark::Count(1..))));
    marked.map_or(Ok(()), |row| {
        let (number, place) = grid.at(row, column);
        let hint =
            format!("name the constraint above them, or add --column-role {}=label", place + 1);
        Err(origin.error(
            &grid.sheet.place(number, place),
            "these marks belong to no constraint",
            &hint,
        ))
    })
}

/// Fractions may be computed if they add up to 1 in each tableau, or if their heading hints at it.
fn check_computed(grid: &Grid, column: usize, groups: &[Group], origin: &Origin) -> Result<()> {
    let value = |entry: &Entry| cells::frequency(grid.cell(entry.row, column)).unwrap_or(f64::NAN);
    let adds_up =
        |group: &Group| (group.entries.iter().map(value).sum::<f64>() - 1.0).abs() < 0.005;
    let mut fractions = grid.cells(column).filter_map(|cell| cell.split_once(['.', ',']));
    let is_fine = fractions.any(|(_, fraction)| fraction.trim_end_matches('0').len() > 2);
    let (name, place) = (grid.columns[column].heading, grid.columns[column].place);
    let hints = ["pred", "prob", "harmony", "exp", "likel", "score", "p("];
    let is_hinted = is_fine && hints.iter().any(|hint| name.to_lowercase().contains(hint));
    let is_shared_out = (is_fine || groups.len() > 2) && groups.iter().all(adds_up);
    if is_constraint_like(name) || !is_hinted && !is_shared_out {
        return Ok(());
    }
    let cause = format!("`{}` may hold a computed score or marks", excerpt(name));
    let hint =
        format!("say which, with --column-role {0}=score or --column-role {0}=marks", place + 1);
    Err(origin.error(&grid.sheet.place(grid.blocks[0].names.number, place), cause, &hint))
}
