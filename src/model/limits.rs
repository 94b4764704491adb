//! The largest inputs that are accepted. Beyond a limit the result is an error that names it.

/// Nodes in a network. With [`MAX_ARCS`], this keeps every internal index within 32 bits.
pub const MAX_NODES: usize = 1 << 28;

/// Arcs in a network.
pub const MAX_ARCS: usize = 1 << 30;

/// Nodes that a file's header declares beyond those that its lines could mention. A header alone
/// must not be able to claim the machine's memory.
pub const MAX_UNMENTIONED_NODES: usize = 1 << 20;

/// Digits in a number of a problem file, and the size of its exponent.
pub const MAX_DIGITS: usize = 10_000;

/// Bits in the common denominator of all costs, and in that of all supplies and bounds.
pub const MAX_DENOMINATOR_BITS: usize = 1 << 17;

/// Bytes in a line of a file.
pub const MAX_LINE_BYTES: usize = 1 << 20;

/// Digits in a number of a solution file. With no gains, every answer stays below it.
pub const MAX_ANSWER_DIGITS: usize = 400_000;

/// Bytes that a workbook unpacks to, and that its sheets take as CSV.
pub const MAX_WORKBOOK_BYTES: usize = 1 << 29;
