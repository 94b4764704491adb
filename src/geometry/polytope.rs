//! A 3-dimensional convex hull by insertion in a scrambled order, in O(n log n) expected time.
//!
//! A face is replaced only if the new point is *strictly* outside it, and the tests are exact, so
//! duplicate, collinear and coplanar points need no case of their own. A helper point above the
//! first one gives the hull volume even when all the others are coplanar; it is never the least.

use crate::model::Real;

const NONE: u32 = u32::MAX;

/// A face that is seen from below.
pub struct LowerFace {
    /// Clockwise from above.
    pub corners: [u32; 3],
    /// For the edge from each corner to the next: whether no lower face is beyond it.
    pub on_rim: [bool; 3],
}

struct Face {
    /// Counter-clockwise from outside.
    corners: [u32; 3],
    /// Across the edge from each corner to the next.
    beyond: [u32; 3],
    /// The first of the waiting points that are filed under this face.
    waiting: u32,
    removed: bool,
}

struct Builder<'a, F> {
    points: &'a [[F; 3]],
    faces: Vec<Face>,
    /// Per waiting point: a face that it sees, or `NONE` once it is inside, and the next point there.
    filed: Vec<(u32, u32)>,
    /// Per point: the new face whose edge on the horizon starts there.
    new_face_at: Vec<u32>,
    visible: Vec<u32>,
    steps: &'a mut u64,
}

/// The lower hull of `points`, three of which, `first`, have (x, y) that are not on a line.
pub fn lower_faces<F: Real>(
    points: &mut Vec<[F; 3]>,
    first: [u32; 3],
    steps: &mut u64,
) -> Vec<LowerFace> {
    let count = points.len();
    let [x, y, z] = points[first[0] as usize].clone();
    points.push([x, y, z.magnitude().plus(&z.magnitude()).plus(&F::ONE)]);
    let mut builder = Builder {
        points,
        faces: Vec::with_capacity(4 * count),
        filed: vec![(NONE, NONE); count],
        new_face_at: vec![NONE; count + 1],
        visible: Vec::new(),
        steps,
    };
    builder.start(first, count as u32);
    // A fixed scrambling stands in for chance, so that runs repeat.
    let scrambled = |point: &u32| {
        (0..3).fold(*point + 1, |word, _| (word ^ word >> 15).wrapping_mul(0x9e37_79b1))
    };
    let mut order: Vec<u32> = (0..count as u32).filter(|point| !first.contains(point)).collect();
    order.sort_unstable_by_key(scrambled);
    order.iter().for_each(|&point| builder.file(point, 0));
    order.iter().for_each(|&point| builder.insert(point));

    let faces = builder.faces;
    let from_above = |corner: u32| [0, 1].map(|axis| &points[corner as usize][axis]);
    let is_lower = |face: &Face| !face.removed && F::area(face.corners.map(from_above)) < F::ZERO;
    let is_lower: Vec<bool> = faces.iter().map(is_lower).collect();
    points.pop();
    let lower = faces.iter().zip(&is_lower).filter(|(_, is_lower)| **is_lower);
    let describe = |(Face { corners, beyond, .. }, _): (&Face, _)| LowerFace {
        corners: *corners,
        on_rim: beyond.map(|face| !is_lower[face as usize]),
    };
    lower.map(describe).collect()
}

impl<F: Real> Builder<'_, F> {
    fn sees(&mut self, point: u32, [a, b, c]: [u32; 3]) -> bool {
        *self.steps += 1;
        F::side([a, b, c, point].map(|index| &self.points[index as usize])).is_gt()
    }

    fn start(&mut self, [a, b, c]: [u32; 3], top: u32) {
        let [a, b] = if self.sees(top, [a, b, c]) { [b, a] } else { [a, b] };
        let faces = [
            ([a, b, c], [1, 2, 3]),
            ([b, a, top], [0, 3, 2]),
            ([c, b, top], [0, 1, 3]),
            ([a, c, top], [0, 2, 1]),
        ];
        self.faces.extend(faces.map(|(corners, beyond)| Face {
            corners,
            beyond,
            waiting: NONE,
            removed: false,
        }));
    }

    /// Files a waiting point under a face that it sees, among those from `first` on.
    fn file(&mut self, point: u32, first: usize) {
        let seen =
            (first..self.faces.len()).find(|&face| self.sees(point, self.faces[face].corners));
        self.filed[point as usize] = match seen {
            Some(face) => (face as u32, std::mem::replace(&mut self.faces[face].waiting, point)),
            None => (NONE, NONE),
        };
    }

    fn insert(&mut self, point: u32) {
        let (seen, _) = self.filed[point as usize];
        if seen == NONE {
            return;
        }
        let first_new = self.faces.len();
        let mut visible = std::mem::take(&mut self.visible);
        visible.push(seen);
        self.faces[seen as usize].removed = true;
        let mut done = 0;
        while let Some(&face) = visible.get(done) {
            let Face { corners, beyond, .. } = self.faces[face as usize];
            for (edge, other) in beyond.into_iter().enumerate() {
                if self.faces[other as usize].removed {
                    continue;
                }
                if self.sees(point, self.faces[other as usize].corners) {
                    self.faces[other as usize].removed = true;
                    visible.push(other);
                } else {
                    self.add_face([corners[edge], corners[(edge + 1) % 3], point], other, face);
                }
            }
            done += 1;
        }
        for face in first_new..self.faces.len() {
            let next = self.new_face_at[self.faces[face].corners[1] as usize];
            self.faces[face].beyond[1] = next;
            self.faces[next as usize].beyond[2] = face as u32;
        }
        // A point that saw a removed face, and is still outside, sees a new one.
        for face in visible.drain(..) {
            let mut waiting = self.faces[face as usize].waiting;
            while waiting != NONE {
                let (_, next) = self.filed[waiting as usize];
                if waiting != point {
                    self.file(waiting, first_new);
                }
                waiting = next;
            }
        }
        self.visible = visible;
    }

    /// Adds a face on the horizon edge between the faces `kept` and `removed`.
    fn add_face(&mut self, corners: [u32; 3], kept: u32, removed: u32) {
        let id = self.faces.len() as u32;
        self.faces[kept as usize]
            .beyond
            .iter_mut()
            .filter(|face| **face == removed)
            .for_each(|face| *face = id);
        self.faces.push(Face {
            corners,
            beyond: [kept, NONE, NONE],
            waiting: NONE,
            removed: false,
        });
        self.new_face_at[corners[0] as usize] = id;
    }
}
