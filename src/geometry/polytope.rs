//! A 3-dimensional convex hull by insertion in a scrambled order, which keeps its history to answer queries.
//!
//! A face is replaced only if the new point is *strictly* outside it, and the tests are exact, so
//! duplicate, collinear and coplanar points need no case of their own. A helper point above the
//! first one gives the hull volume even when all the others are coplanar; it is never the least.
//!
//! **Queries.** If a new point is lower, for some function, than the vertex that was lowest, then it
//! sees a face at that vertex. So each vertex lists the later points that saw one of its faces, and
//! a query follows those lists forward in time. In a random order the lowest vertex changes O(log n)
//! times, and a list has O(log n) entries, in expectation (Guibas, Knuth and Sharir's method for
//! nearest neighbours). So a query takes O(log² n) expected time, and building O(n log n).

use crate::model::Real;

const NONE: u32 = u32::MAX;

pub struct Polytope {
    /// The vertices that it began with.
    first: [u32; 3],
    /// The lists of later points, one after another.
    rivals: Vec<u32>,
    /// Per point, and one more: where its list starts.
    starts: Vec<u32>,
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
    /// Per point: the last point that saw one of its faces.
    last_rival: Vec<u32>,
    /// A vertex and a rival, in the order of time.
    history: Vec<(u32, u32)>,
    visible: Vec<u32>,
    steps: &'a mut u64,
}

impl Polytope {
    /// The hull of `points`, three of which, `first`, have (x, y) that are not on a line.
    pub fn new<F: Real>(points: &mut Vec<[F; 3]>, first: [u32; 3], steps: &mut u64) -> Polytope {
        let count = points.len();
        let [x, y, z] = points[first[0] as usize].clone();
        let magnitude = z.clone().negated_if(z < F::ZERO);
        points.push([x, y, magnitude.plus(&magnitude).plus(&F::ONE)]);
        let mut builder = Builder {
            points,
            faces: Vec::with_capacity(4 * count),
            filed: vec![(NONE, NONE); count],
            new_face_at: vec![NONE; count + 1],
            last_rival: vec![NONE; count + 1],
            history: Vec::with_capacity(4 * count),
            visible: Vec::new(),
            steps,
        };
        builder.start(first, count as u32);
        // A fixed scrambling stands in for chance, so that runs repeat.
        let scrambled = |point: &u32| {
            (0..3).fold(*point + 1, |word, _| (word ^ word >> 15).wrapping_mul(0x9e37_79b1))
        };
        let mut order: Vec<u32> =
            (0..count as u32).filter(|point| !first.contains(point)).collect();
        order.sort_unstable_by_key(scrambled);
        order.iter().for_each(|&point| builder.file(point, 0));
        order.iter().for_each(|&point| builder.insert(point));

        let mut history = builder.history;
        history.sort_by_key(|&(vertex, _)| vertex);
        let starts = (0..=count as u32)
            .map(|point| history.partition_point(|entry| entry.0 < point) as u32)
            .collect();
        points.pop();
        Polytope { first, starts, rivals: history.into_iter().map(|(_, rival)| rival).collect() }
    }

    /// A point with the least `value`, which is linear and rises with z.
    pub fn least<F: PartialOrd>(&self, mut value: impl FnMut(u32) -> F) -> (u32, F) {
        let [a, b, c] = self.first.map(|point| (point, value(point)));
        let mut best =
            [b, c].into_iter().fold(a, |best, next| if next.1 < best.1 { next } else { best });
        loop {
            let list = &self.rivals
                [self.starts[best.0 as usize] as usize..self.starts[best.0 as usize + 1] as usize];
            match list.iter().map(|&rival| (rival, value(rival))).find(|rival| rival.1 < best.1) {
                Some(lower) => best = lower,
                None => return best,
            }
        }
    }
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
                if std::mem::replace(&mut self.last_rival[corners[edge] as usize], point) != point {
                    self.history.push((corners[edge], point));
                }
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
