import Flow.Certificate
import Kernel.Numbers
/-! # What the kernel's arguments stand for, and when their numbers fit -/
namespace Kernel
open Flow (sum)
variable {N : Type} [Number N] [Lawful N]

def Arc.view (arc : Arc N) : Flow.Arc where
  tail := arc.from
  head := arc.to
  lower := val arc.lower
  capacity := if arc.is_limited then some (val arc.capacity) else none
  cost := val arc.cost
  gain := val arc.gain

def Graph.view (graph : Graph N) : Flow.Network where
  nodes := graph.node_count
  arcs := graph.arc_count
  arc a := (graph.arc a).view
  supply v := val (graph.supply v)
  free := graph.is_free

def List.view (list : List N) (i : Nat) : Rat := val (list.at i)

def entries (list : Array N) (i : Nat) : Rat := (list[i]?.map val).getD 0

def flags (list : Array Bool) (i : Nat) : Bool := list[i]?.getD false

def options (list : Array (Option N)) (i : Nat) : Option Rat := (list[i]?.getD none).map val

/-- Beyond the end of the list, a node may have one partner. -/
def allowed (partners : Array N) (v : Nat) : Rat := (partners[v]?.map val).getD 1

def Range.view (range : Range N) : Flow.Range := ⟨range.least.map val, range.most.map val⟩

def Question.view : Question N → Flow.Question
  | .Balanced => .balanced
  | .AtMost => .atMost
  | .MostShipped => .mostShipped
  | .BalancedProfit => .balancedProfit
  | .AtMostProfit => .atMostProfit
  | .MostShippedProfit => .mostShippedProfit
  | .MaxFlow source sink => .maxFlow source sink
  | .ShortestPaths source reached => .shortestPaths source (flags reached)
  | .Assignment left partners greatest => .assignment (flags left) (allowed partners) greatest
  | .MostMatched left partners greatest => .mostMatched (flags left) (allowed partners) greatest
  | .Limited left partners greatest limit =>
    .limited (flags left) (allowed partners) greatest (val limit)

def arcAt (arcs : Array (Arc N)) (a : Nat) : Flow.Arc := (arcs[a]?.map Arc.view).getD ⟨0, 0, 0, none, 0, 1⟩

def Ledger.view (ledger : Ledger N) : Flow.Network where
  nodes := ledger.free.size
  arcs := ledger.arcs.size
  arc := arcAt ledger.arcs
  supply := entries ledger.supplies
  free := flags ledger.free

/-- Any ledger that the kernel's functions can make, from any arguments and in any order. -/
inductive Ledger.Kept : Ledger N → Prop
  | blank {free} : Kept (blank free)
  | newArc {old new tail head} : Kept old → with_new_arc old tail head = Rust.ok new → Kept new
  | terms {old new a terms} : Kept old → with_terms old a terms = Rust.ok new → Kept new
  | supply {old new v supply} : Kept old → with_supply old v supply = Rust.ok new → Kept new
  | flow {old new a x} : Kept old → with_flow old a x = Rust.ok new → Kept new
  | potential {old new v y} : Kept old → with_potential old v y = Rust.ok new → Kept new
  | settled {old new} : Kept old → settled old = Rust.ok new → Kept new

/-! ## What a right certificate needs besides, to be accepted -/

def Question.Sized (nodes : Nat) : Question N → Prop
  | .ShortestPaths _ list | .Assignment list .. | .MostMatched list .. | .Limited list .. =>
    list.size = nodes
  | _ => True

structure Ready (graph : Graph N) (question : Question N) : Prop where
  wanted : graph.is_abandoned = false
  sized : question.Sized graph.node_count
  units : Fits N (sum graph.node_count fun v => size (question.view.units v))
  costs : ∀ a < graph.arc_count, Fits N (question.view.pose (graph.view.arc a)).cost

def moved (G : Flow.Network) (x : Nat → Rat) (a : Nat) : Rat :=
  size (x a) + size ((G.arc a).gain * x a)

def paid (G : Flow.Network) (x : Nat → Rat) (a : Nat) : Rat := size ((G.arc a).cost * x a)

variable (N)

/-- All the flow together fits, and so does all that it pays. -/
def FlowFits (G : Flow.Network) (x : Nat → Rat) : Prop :=
  Fits N (sum G.arcs (moved G x)) ∧ Fits N (sum G.arcs (paid G x))

/-- The two sides of its reduced cost fit. -/
def PricesFit (arc : Flow.Arc) (y : Nat → Rat) : Prop :=
  Fits N (arc.cost + y arc.tail) ∧ Fits N (arc.gain * y arc.head)

/-- The terms of the shortfall fit. -/
structure ShortfallFits (G : Flow.Network) (q : Flow.Question) (y : Nat → Rat) : Prop where
  weights : ∀ a < G.arcs,
    Fits N ((q.pose (G.arc a)).gain * y (q.pose (G.arc a)).head) ∧
    Fits N ((q.pose (G.arc a)).weight y)
  nodes : Fits N (sum G.nodes fun v => size ((Flow.range G q v).wanted (y v)))
  arcs : Fits N (sum G.arcs fun a => size ((q.pose (G.arc a)).carried y))
  total : Fits N (Flow.shortfall G q y)

end Kernel
