//! Nodes, polynomial bases, the transforms between them, and condition numbers.
