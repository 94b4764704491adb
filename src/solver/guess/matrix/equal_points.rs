//! Equal points are one node to the guess, with all of their mass. Its flows are then shared out among them.

use dashu_int::IBig;

use super::masses::Masses;
use super::view::DUMMY;
use crate::model::Points;

pub struct EqualPoints {
    /// Per side and line of the matrix: the first line with mass that has the same point. One with no mass has itself.
    firsts: [Vec<usize>; 2],
    /// Per side and node: its lines, with their masses.
    members: [Vec<Vec<(usize, IBig)>>; 2],
}

impl EqualPoints {
    /// Leaves in `masses` only the first of each set of equal points. `None` if all differ.
    pub fn merge(points: &Points, masses: &mut Masses) -> Option<EqualPoints> {
        let firsts = [0, 1].map(|side| firsts(points, side, &masses.lines[side]));
        firsts
            .iter()
            .any(|side| side.iter().enumerate().any(|(line, &first)| first != line))
            .then_some(())?;
        let members = [0, 1].map(|side| {
            let given = std::mem::take(&mut masses.lines[side])
                .into_iter()
                .zip(std::mem::take(&mut masses.counts[side]));
            let (lines, counts, mut members) =
                (&mut masses.lines[side], &mut masses.counts[side], Vec::new());
            for (line, count) in given {
                let first = firsts[side].get(line).copied().unwrap_or(DUMMY);
                if first == line {
                    lines.push(line);
                    counts.push(IBig::ZERO);
                    members.push(Vec::new());
                }
                let node = lines.partition_point(|&earlier| earlier < first);
                counts[node] += &count;
                members[node].push((line, count));
            }
            members
        });
        Some(EqualPoints { firsts, members })
    }

    /// The pair that stands for one of the matrix.
    pub fn first(&self, pair: [usize; 2]) -> [usize; 2] {
        [0, 1].map(|side| self.firsts[side][pair[side]])
    }

    /// From the flows between nodes, which ship all their mass, to those between lines. Either may be a dummy.
    pub fn shared_out(
        &self,
        flows: impl Iterator<Item = ([u32; 2], IBig)>,
    ) -> Vec<([usize; 2], IBig)> {
        let ([mut of_rows, mut of_columns], mut shared) = (self.members.clone(), Vec::new());
        for ([from, to], mut count) in flows {
            let (rows, columns) = (&mut of_rows[from as usize], &mut of_columns[to as usize]);
            while let (Some((row, supply)), Some((column, demand)), false) =
                (rows.last_mut(), columns.last_mut(), count.is_zero())
            {
                let part = (&count).min(supply).min(demand).clone();
                [&mut count, supply, demand].into_iter().for_each(|left| *left -= &part);
                shared.push(([*row, *column], part));
                rows.pop_if(|(_, left)| left.is_zero());
                columns.pop_if(|(_, left)| left.is_zero());
            }
        }
        shared
    }

    /// Gives each line the potential of its first. They are per row and then per column.
    pub fn spread(&self, potentials: &mut [Option<IBig>]) {
        let (of_rows, of_columns) = potentials.split_at_mut(self.firsts[0].len());
        for (potentials, firsts) in [of_rows, of_columns].into_iter().zip(&self.firsts) {
            firsts
                .iter()
                .enumerate()
                .for_each(|(line, &first)| potentials[line] = potentials[first].clone());
        }
    }
}

fn firsts(points: &Points, side: usize, lines: &[usize]) -> Vec<usize> {
    let bits = |line: usize| points.point(side, line).iter().map(|coordinate| coordinate.to_bits());
    let real = lines.iter().filter(|&&line| line != DUMMY);
    let mut keyed: Vec<(Option<u64>, usize)> =
        real.map(|&line| (bits(line).next(), line)).collect();
    keyed.sort_by(|one, other| one.0.cmp(&other.0).then_with(|| bits(one.1).cmp(bits(other.1))));
    let mut firsts: Vec<usize> = (0..points.shape()[side]).collect();
    for equal in keyed.chunk_by(|one, other| one.0 == other.0 && bits(one.1).eq(bits(other.1))) {
        equal.iter().for_each(|&(_, line)| firsts[line] = equal[0].1);
    }
    firsts
}
