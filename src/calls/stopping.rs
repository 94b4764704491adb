//! The solutions of a caller that had to give up outside the solve.

use crate::prove::Solution;
use crate::solver::{Options, Run};

impl Solution {
    /// What a solve with these options gives if it is stopped before it has a basis of its own. It is for
    /// a caller that had to give up earlier still, such as while reading the problem.
    pub fn not_begun(options: &Options) -> Solution {
        Solution::stopped(options.warm_start.as_ref(), &Run::start(options))
    }

    /// The same solve with only its basis left, as if it had been stopped at the very end.
    pub fn into_stopped(mut self, options: &Options) -> Solution {
        let basis = self.outcome.basis().or(options.warm_start.as_ref());
        let Solution { outcome, detail, .. } = Solution::stopped(basis, &Run::start(options));
        (self.outcome, self.detail, self.tolerance, self.moved) = (outcome, detail, None, 0.0);
        self
    }
}
