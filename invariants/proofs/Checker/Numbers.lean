import Checker.Text
/-! # Exact numbers, such as `7`, `-0.1`, `1.13E-4` and `2/3` -/
namespace Checker

def maxProblemDigits := 10000
def maxAnswerDigits := 400000
def maxExponent := 10000

/-- For any list of numbers. It is half as much again as the longest number of an answer takes. -/
def maxDenominatorBits := 2 ^ 21

/-- So many digits fit a machine word. -/
def wordDigits := 18

def Span.isDigits (span : Span) : Bool := span.countWhile Char.isDigit == span.size

/-- A long number is read by halves, which is not quadratic. -/
def valueOfDigits (digits : Span) : Nat :=
  if _short : digits.size ≤ wordDigits then
    digits.size.fold (fun i _ value => 10 * value + ((digits.get i).toNat - '0'.toNat)) 0
  else
    let low := digits.drop (digits.size / 2)
    valueOfDigits (digits.take (digits.size / 2)) * 10 ^ low.size + valueOfDigits low
termination_by digits.size
decreasing_by all_goals simp only [Span.size, Span.take, Span.drop, wordDigits] at *; omega

/-- A count or an id. -/
def readNatural (what : String) (field : Span) : Read Nat :=
  if field.isEmpty || !field.isDigits then
    field.fail s!"{what} {field.quoted} is not a whole number from 0 up"
  else if field.size > wordDigits then field.fail s!"{what} {field.quoted} is out of range"
  else pure (valueOfDigits field)

/-- Whether the sign is a minus, and the rest. -/
@[inline] def signed (field : Span) : Bool × Span :=
  (field.get 0 == '-', if field.get 0 == '-' || field.get 0 == '+' then field.drop 1 else field)

def malformed := "is not a number such as 7, -0.1, 1.13E-4 or 2/3"

/-- Ten to the power that follows an `E`. -/
def parseScale (field : Span) : Except String Rat := do
  let (shrinks, digits) := signed field
  if digits.isEmpty || !digits.isDigits then throw malformed
  let digits := digits.dropWhile (· == '0')
  if digits.size > wordDigits || valueOfDigits digits > maxExponent then
    throw s!"has an exponent beyond the limit of {maxExponent}"
  let power := 10 ^ valueOfDigits digits
  return if shrinks then mkRat 1 power else (power : Nat)

def parseDecimal (maxDigits : Nat) (field : Span) : Except String Rat := do
  let (isNegative, unsigned) := signed field
  let (mantissa, exponent) := unsigned.cutAt fun byte => byte == 'e' || byte == 'E'
  let (whole, afterPoint) := mantissa.cutAt (· == '.')
  let places := afterPoint.getD (whole.take 0)
  let digits := whole.size + places.size
  if digits = 0 || !whole.isDigits || !places.isDigits then throw malformed
  if digits > maxDigits then throw s!"has more digits than the limit of {maxDigits}"
  let mut value : Rat := (valueOfDigits whole : Nat)
  if !places.isEmpty then value := value + mkRat (valueOfDigits places) (10 ^ places.size)
  if let some exponent := exponent then value := value * (← parseScale exponent)
  return if isNegative then -value else value

def parseNumber (maxDigits : Nat) (field : Span) : Except String Rat := do
  let (above, some below) := field.cutAt (· == '/') | parseDecimal maxDigits field
  let divisor ← parseDecimal maxDigits below
  if divisor = 0 then throw "divides by zero"
  return (← parseDecimal maxDigits above) / divisor

def readNumber (maxDigits : Nat) (what : String) (field : Span) : Read Rat :=
  match parseNumber maxDigits field with
  | .ok number => pure number
  | .error cause => field.fail s!"{what} {field.quoted} {cause}"

/-- Sums of fractions that share no denominator grow with each term, and so take quadratic time. -/
def limitDenominator (what : String) (bits offset : Nat) (numbers : Array Rat) : Read Unit := do
  let mut common := 1
  for number in numbers do
    if number.den != 1 && common % number.den != 0 then
      common := common.lcm number.den
      if common.log2 ≥ bits then
        throw (.unusable offset s!"the common denominator of {what} has more than {bits} bits")

end Checker
