import Flow.Specification
/-! # What each outcome claims, for each question that can be asked of a network -/
namespace Flow

inductive Question
  | balanced
  | atMost
  | mostShipped
  | maxFlow (source sink : Nat)
  /-- `reached` is a hint for the check. No claim depends on it. -/
  | shortestPaths (source : Nat) (reached : Nat → Bool)
  | assignment (left : Nat → Bool) (greatest : Bool)
  | mostMatched (left : Nat → Bool) (greatest : Bool)

variable (G : Network)

def HasOptimum (x : Nat → Rat) (objective : Rat) : Question → Prop
  | .balanced => G.Optimal x ∧ objective = G.cost x
  | .atMost => G.Cheapest G.MeetsDemands x ∧ objective = G.cost x
  | .mostShipped => G.Cheapest G.ShipsMost x ∧ objective = G.cost x
  | .maxFlow source sink => G.MaximumFlow source sink x ∧ objective = G.net x source
  | .shortestPaths source _ =>
    ∃ distance, G.Distances source distance ∧ objective = sum G.nodes fun v => (distance v).getD 0
  | .assignment left greatest => G.Best greatest (G.Assignment left) x ∧ objective = G.cost x
  | .mostMatched _ greatest => G.Best greatest G.LargestMatching x ∧ objective = G.cost x

/-- `False` says that the check never accepts this outcome. -/
def IsInfeasible : Question → Prop
  | .balanced => G.Infeasible
  | .atMost => ∀ x, ¬ G.MeetsDemands x
  | .mostShipped => ∀ x, ¬ G.Ships x
  | .maxFlow source sink => ∀ x, ¬ G.IsFlow source sink x
  | .assignment left _ => ∀ x, ¬ G.Assignment left x
  | .shortestPaths .. | .mostMatched .. => False

def IsUnbounded : Question → Prop
  | .balanced => G.Unbounded
  | .atMost => G.Bottomless G.MeetsDemands
  | .mostShipped =>
    (∃ x, G.Ships x) ∧
    ∀ x, G.Ships x → G.Bottomless fun x' => G.Ships x' ∧ G.shipped x' = G.shipped x
  | .maxFlow source sink => ∀ ceiling, ∃ x, G.IsFlow source sink x ∧ ceiling < G.net x source
  | .shortestPaths source _ => ∀ distance, ¬ G.Distances source distance
  | .assignment .. | .mostMatched .. => False

end Flow
