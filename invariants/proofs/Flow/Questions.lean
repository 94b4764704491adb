import Flow.Specification
/-! # What each outcome claims, for each question that can be asked of a network -/
namespace Flow

inductive Question
  | balanced
  | atMost
  | mostShipped
  | balancedProfit
  | atMostProfit
  | mostShippedProfit
  | maxFlow (source sink : Nat)
  /-- `reached` is a hint for the check. No claim depends on it. -/
  | shortestPaths (source : Nat) (reached : Nat → Bool)
  | assignment (left : Nat → Bool) (partners : Nat → Rat) (greatest : Bool)
  | mostMatched (left : Nat → Bool) (partners : Nat → Rat) (greatest : Bool)
  | limited (left : Nat → Bool) (partners : Nat → Rat) (greatest : Bool) (limit : Rat)

variable (G : Network)

def HasOptimum (x : Nat → Rat) (objective : Rat) : Question → Prop
  | .balanced => G.Optimal x ∧ objective = G.cost x
  | .atMost => G.Cheapest G.MeetsDemands x ∧ objective = G.cost x
  | .mostShipped => G.Cheapest G.ShipsMost x ∧ objective = G.cost x
  | .balancedProfit => G.Dearest G.Feasible x ∧ objective = G.cost x
  | .atMostProfit => G.Dearest G.MeetsDemands x ∧ objective = G.cost x
  | .mostShippedProfit => G.Dearest G.ShipsMost x ∧ objective = G.cost x
  | .maxFlow source sink => G.MaximumFlow source sink x ∧ objective = G.net x source
  | .shortestPaths source _ =>
    ∃ distance, G.Distances source distance ∧ objective = sum G.nodes fun v => (distance v).getD 0
  | .assignment left partners greatest =>
    G.Best greatest (G.Assignment left partners) x ∧ objective = G.cost x
  | .mostMatched _ partners greatest =>
    G.Best greatest (G.LargestMatching partners) x ∧ objective = G.cost x
  | .limited _ partners greatest limit =>
    (G.less limit).Best greatest (G.Matching partners) x ∧ objective = G.cost x

/-- `False` says that the check never accepts this outcome. -/
def IsInfeasible : Question → Prop
  | .balanced | .balancedProfit => G.Infeasible
  | .atMost | .atMostProfit => ∀ x, ¬ G.MeetsDemands x
  | .mostShipped | .mostShippedProfit => ∀ x, ¬ G.Ships x
  | .maxFlow source sink => ∀ x, ¬ G.IsFlow source sink x
  | .assignment left partners _ => ∀ x, ¬ G.Assignment left partners x
  | .mostMatched _ partners _ | .limited _ partners _ _ => ∀ x, ¬ G.Matching partners x
  | .shortestPaths .. => False

def IsUnbounded : Question → Prop
  | .balanced => G.Unbounded
  | .atMost => G.Bottomless G.MeetsDemands
  | .mostShipped =>
    (∃ x, G.Ships x) ∧
    ∀ x, G.Ships x → G.Bottomless fun x' => G.Ships x' ∧ G.shipped x' = G.shipped x
  | .balancedProfit => G.Topless G.Feasible
  | .atMostProfit => G.Topless G.MeetsDemands
  | .mostShippedProfit =>
    (∃ x, G.Ships x) ∧
    ∀ x, G.Ships x → G.Topless fun x' => G.Ships x' ∧ G.shipped x' = G.shipped x
  | .maxFlow source sink => ∀ ceiling, ∃ x, G.IsFlow source sink x ∧ ceiling < G.net x source
  | .shortestPaths source _ => ∀ distance, ¬ G.Distances source distance
  | .assignment .. | .mostMatched .. | .limited .. => False

end Flow
