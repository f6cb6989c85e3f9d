//! Strongly connected components, by Tarjan's depth-first search (1972).
//!
//! A state is *open* from its first visit until its component is complete. Its *low link* is the
//! least depth, in the stack of open states, that the search has been able to return to from it.
//! A state whose low link is still its own depth when its edges are done is the first of its
//! component, which is all that lies above it on that stack.
//!
//! The calls are kept in a vector, because a long path would overflow the thread's stack.

use crate::{Lists, StateId};

/// The low link of a state that has not been visited. Depths count from 1.
const UNVISITED: u32 = 0;
/// The low link of a state whose component is complete. It lowers no other link.
const CLOSED: u32 = u32::MAX;

/// A state whose edges are being followed.
struct Call<T> {
    state: StateId,
    depth: u32,
    targets: T,
}

/// The components of the graph on `count` states in which `targets` gives a state's successors.
pub(super) fn tarjan<T: Iterator<Item = StateId>>(
    count: usize,
    targets: impl Fn(StateId) -> T,
) -> Lists<StateId> {
    let enter = |state: StateId, open: &mut Vec<StateId>, low: &mut [u32]| {
        open.push(state);
        let depth = open.len() as u32;
        low[state] = depth;
        Call {
            state,
            depth,
            targets: targets(state),
        }
    };
    let mut components = Lists::default();
    let mut low = vec![UNVISITED; count];
    let mut open = Vec::new();
    let mut calls = Vec::new();
    for root in StateId::up_to(count) {
        if low[root] == UNVISITED {
            calls.push(enter(root, &mut open, &mut low));
        }
        while let Some(call) = calls.last_mut() {
            let state = call.state;
            if let Some(target) = call.targets.next() {
                if low[target] == UNVISITED {
                    calls.push(enter(target, &mut open, &mut low));
                } else {
                    low[state] = low[state].min(low[target]);
                }
                continue;
            }
            if low[state] == call.depth {
                for member in open.drain(call.depth as usize - 1..) {
                    low[member] = CLOSED;
                    components.push(member);
                }
                components.close();
            }
            calls.pop();
            if let Some(caller) = calls.last() {
                low[caller.state] = low[caller.state].min(low[state]);
            }
        }
    }
    debug_assert_eq!(
        components.items().len(),
        count,
        "each state is in one component"
    );
    components
}
