//! A flat address space, as a tree whose copies share what they have in common.

use crate::datum::Datum;
use crate::page::{PAGE, Page};
use std::ops::Range;
use std::rc::Rc;

const FAN: usize = 16;
const LEVELS: u32 = 5;
pub const CAPACITY: u64 = size_of_level(LEVELS);
/// The price of comparing two pages, in steps.
const PAGE_COST: u64 = 8;

const fn size_of_level(level: u32) -> u64 {
    (PAGE as u64) << (4 * level)
}

#[derive(Clone)]
enum Node {
    Unknown,
    Zero,
    Leaf(Rc<Page>),
    Branch(Rc<[Node; FAN]>),
}

#[derive(Clone)]
pub struct Memory {
    root: Node,
    is_big_endian: bool,
}

#[inline]
fn child_at(address: u64, level: u32) -> usize {
    (address / size_of_level(level - 1)) as usize % FAN
}

impl Node {
    fn children_mut(&mut self) -> &mut [Node; FAN] {
        if !matches!(self, Self::Branch(_)) {
            *self = Self::Branch(Rc::new(std::array::from_fn(|_| self.clone())));
        }
        let Self::Branch(children) = self else {
            unreachable!("it was just split")
        };
        Rc::make_mut(children)
    }

    fn page_mut(&mut self, is_big_endian: bool) -> &mut Page {
        if !matches!(self, Self::Leaf(_)) {
            *self = Self::Leaf(Rc::new(Page::new(
                matches!(self, Self::Zero),
                is_big_endian,
            )));
        }
        let Self::Leaf(page) = self else {
            unreachable!("it was just made a page")
        };
        Rc::make_mut(page)
    }

    fn child(&self, index: usize) -> &Self {
        match self {
            Self::Branch(children) => &children[index],
            uniform => uniform,
        }
    }
}

impl Memory {
    pub fn unknown(is_big_endian: bool) -> Self {
        Self {
            root: Node::Unknown,
            is_big_endian,
        }
    }

    pub fn forget_all(&mut self) {
        self.root = Node::Unknown;
    }

    #[inline]
    fn node(&self, address: u64) -> &Node {
        let (mut node, mut level) = (&self.root, LEVELS);
        while let Node::Branch(children) = node {
            node = &children[child_at(address, level)];
            level -= 1;
        }
        node
    }

    /// The size of the value that begins at an address, as far as it is known.
    pub fn size_at(&self, address: u64) -> u64 {
        match self.node(address) {
            Node::Leaf(page) => page.size_at(address as usize % PAGE) as u64,
            _ => 1,
        }
    }

    /// Of 1 to 8 bytes. A value that straddles two pages is unknown.
    #[inline]
    pub fn read(&self, address: u64, size: u64) -> Datum {
        let (offset, bits) = (address as usize % PAGE, 8 * size as u32);
        match self.node(address) {
            _ if offset + size as usize > PAGE => Datum::any(bits),
            Node::Leaf(page) => page.read(offset, size as usize),
            Node::Zero => Datum::exactly(bits, 0),
            _ => Datum::any(bits),
        }
    }

    pub fn write(&mut self, address: u64, datum: Datum) {
        let (offset, size) = (address as usize % PAGE, datum.bits() as usize / 8);
        if offset + size > PAGE {
            return self.forget(address..address + size as u64);
        }
        if datum.is_any() && matches!(self.node(address), Node::Unknown) {
            return;
        }
        let mut node = &mut self.root;
        for level in (1..=LEVELS).rev() {
            node = &mut node.children_mut()[child_at(address, level)];
        }
        node.page_mut(self.is_big_endian).write(offset, datum);
    }

    pub fn forget(&mut self, range: Range<u64>) {
        fill(&mut self.root, LEVELS, 0, &range, false, self.is_big_endian);
    }

    pub fn zero(&mut self, range: Range<u64>) {
        fill(&mut self.root, LEVELS, 0, &range, true, self.is_big_endian);
    }

    /// Makes it allow all that the other does, and says whether that changed it.
    pub fn join(
        &mut self,
        other: &Self,
        join: fn(&Datum, &Datum) -> Datum,
        work: &mut u64,
    ) -> bool {
        let mut joiner = Joiner {
            join,
            zeros: Page::new(true, self.is_big_endian),
            work,
        };
        let joined = joiner.joined(&self.root, &other.root);
        joined.map(|root| self.root = root).is_some()
    }
}

fn fill(node: &mut Node, level: u32, start: u64, range: &Range<u64>, zero: bool, big_endian: bool) {
    let end = start + size_of_level(level);
    let (first, last) = (range.start.max(start), range.end.min(end));
    if first >= last || matches!((&*node, zero), (Node::Zero, true) | (Node::Unknown, false)) {
        return;
    }
    if (first, last) == (start, end) {
        *node = if zero { Node::Zero } else { Node::Unknown };
    } else if level == 0 {
        let page = node.page_mut(big_endian);
        let (offset, size) = ((first - start) as usize, (last - first) as usize);
        match zero {
            true => (offset..offset + size).for_each(|at| page.write(at, Datum::exactly(8, 0))),
            false => page.forget(offset, size),
        }
    } else {
        let children = node.children_mut().iter_mut().enumerate();
        let touched = children.take(child_at(last - 1, level) + 1);
        for (index, child) in touched.skip(child_at(first, level)) {
            let start = start + index as u64 * size_of_level(level - 1);
            fill(child, level - 1, start, range, zero, big_endian);
        }
    }
}

struct Joiner<'a> {
    join: fn(&Datum, &Datum) -> Datum,
    zeros: Page,
    work: &'a mut u64,
}

impl Joiner<'_> {
    /// `None` if the first node will do.
    fn joined(&mut self, own: &Node, other: &Node) -> Option<Node> {
        let (own, other) = match (own, other) {
            (Node::Unknown, _) | (Node::Zero, Node::Zero) => return None,
            (_, Node::Unknown) => return Some(Node::Unknown),
            (Node::Branch(a), Node::Branch(b)) if Rc::ptr_eq(a, b) => return None,
            (Node::Leaf(a), Node::Leaf(b)) if Rc::ptr_eq(a, b) => return None,
            (Node::Leaf(a), Node::Leaf(b)) => (&**a, &**b),
            (Node::Leaf(a), _) => (&**a, &self.zeros),
            (_, Node::Leaf(b)) => (&self.zeros, &**b),
            _ => {
                *self.work += 2;
                let mut changed: Option<Node> = None;
                for index in 0..FAN {
                    if let Some(child) = self.joined(own.child(index), other.child(index)) {
                        changed.get_or_insert_with(|| own.clone()).children_mut()[index] = child;
                    }
                }
                return changed;
            }
        };
        *self.work += PAGE_COST;
        Some(Node::Leaf(Rc::new(own.joined(other, self.join)?)))
    }
}
