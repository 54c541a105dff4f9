//! Maps that keep the order of insertion.

use std::{
    cell::{Cell, RefCell},
    hash::BuildHasher,
    rc::Rc,
};

use hashbrown::HashTable;
use mote_analyzer::fnv1a;
use rustc_hash::FxBuildHasher;

use super::{CompoundKind, Text, Value};
use crate::heap::{self, Container, Header};

/// Up to this many entries are searched in order, which is faster than hashing.
const SMALL: usize = 8;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum MapKind {
    /// Keys match if they are the same plain value or the same object. A language that wants `1.0`
    /// to be `1` converts its keys first.
    #[default]
    ByValue,
    /// Keys match if their 32-bit hashes do.
    ByHash,
    /// The members of a struct, with the hash of its name.
    Instance(u32),
    /// Only the keys count.
    Set,
    /// The variables of a file, a namespace or a module.
    Namespace,
    /// The methods that objects share.
    Type,
    /// If it `finalizes`, it is put among the [`heap::take_released`] rather than freed.
    Object { finalizes: bool },
}

pub(crate) struct Map {
    header: Header,
    table: RefCell<Table>,
}

/// A member's name at one place in the code, which remembers where in a map it last found it.
pub(crate) struct Site {
    pub(crate) name: Rc<Text>,
    position: Cell<usize>,
}

impl From<Rc<Text>> for Site {
    fn from(name: Rc<Text>) -> Self {
        Self { name, position: Cell::new(0) }
    }
}

#[derive(Default)]
struct Table {
    kind: MapKind,
    /// With an index, a removed entry leaves a hole whose key is `Unset`.
    entries: Vec<(Value, Value)>,
    index: Option<Box<HashTable<u32>>>,
}

/// What a key is matched by in a map of kind `ByHash`.
#[inline(always)]
fn short_hash(key: &Value) -> u32 {
    match key {
        Value::Str(text) => text.hash(),
        Value::Float(float) => (float.get() as f32).to_bits(),
        other => other.int().unwrap_or_default() as u32,
    }
}

impl MapKind {
    #[inline]
    fn hash(self, key: &Value) -> u64 {
        match key {
            _ if self == Self::ByHash => FxBuildHasher.hash_one(short_hash(key)),
            Value::Str(text) => FxBuildHasher.hash_one(text.hash()),
            Value::Int(int) => FxBuildHasher.hash_one(int),
            Value::Float(float) => FxBuildHasher.hash_one(float.get().to_bits().rotate_left(32)),
            Value::Big(big) => FxBuildHasher.hash_one(&big.0),
            Value::Byte(byte) => FxBuildHasher.hash_one(byte),
            Value::Compound(it) if it.kind == CompoundKind::Key => {
                FxBuildHasher.hash_one(it.number.get())
            }
            other => FxBuildHasher.hash_one(other.address()),
        }
    }
}

#[inline(always)]
fn same_text(left: &Rc<Text>, right: &Rc<Text>) -> bool {
    Rc::ptr_eq(left, right) || left.hash() == right.hash() && left.bytes() == right.bytes()
}

#[inline]
fn same_key(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Str(left), Value::Str(right)) => same_text(left, right),
        (Value::Int(left), Value::Int(right)) | (Value::Byte(left), Value::Byte(right)) => {
            left == right
        }
        (Value::Compound(left), Value::Compound(right)) if left.kind == CompoundKind::Key => {
            left.kind == right.kind && left.number == right.number
        }
        (Value::Float(left), Value::Float(right)) => left == right,
        (Value::Big(left), Value::Big(right)) => left.0 == right.0,
        (Value::Type(left), Value::Type(right)) => left == right,
        (Value::True, Value::True) | (Value::False, Value::False) | (Value::Null, Value::Null) => {
            true
        }
        _ => left.address().is_some_and(|address| right.address() == Some(address)),
    }
}

impl Table {
    fn size(&self) -> usize {
        let index = self.index.as_ref().map_or(0, |index| index.allocation_size());
        self.entries.capacity() * size_of::<(Value, Value)>() + index
    }

    /// The usual kinds of key each have a search of their own, with nothing left to decide inside it.
    fn find(&self, key: &Value) -> Option<usize> {
        match key {
            _ if self.kind == MapKind::ByHash => {
                let hash = short_hash(key);
                self.search(|| FxBuildHasher.hash_one(hash), |it| short_hash(it) == hash)
            }
            Value::Str(text) => self.search(
                || FxBuildHasher.hash_one(text.hash()),
                |it| matches!(it, Value::Str(it) if same_text(it, text)),
            ),
            Value::Int(int) => self.search(
                || FxBuildHasher.hash_one(int),
                |it| matches!(it, Value::Int(it) if it == int),
            ),
            _ => self.search(|| self.kind.hash(key), |it| same_key(it, key)),
        }
    }

    #[inline(always)]
    fn search(&self, hash: impl FnOnce() -> u64, is_key: impl Fn(&Value) -> bool) -> Option<usize> {
        match &self.index {
            None => self.entries.iter().position(|(it, _)| is_key(it)),
            Some(index) => index
                .find(hash(), |&it| is_key(&self.entries[it as usize].0))
                .map(|&it| it as usize),
        }
    }

    #[inline(always)]
    fn find_site(&self, site: &Site) -> Option<usize> {
        #[inline(never)]
        fn search(table: &Table, site: &Site) -> Option<usize> {
            table.find_name(&site.name).inspect(|&it| site.position.set(it))
        }
        match self.entries.get(site.position.get()) {
            Some((Value::Str(key), _)) if Rc::ptr_eq(key, &site.name) => Some(site.position.get()),
            _ => search(self, site),
        }
    }

    /// Equal names in a script share one string, so the entry is usually found by address.
    #[inline(always)]
    fn find_name(&self, name: &Rc<Text>) -> Option<usize> {
        let is_name =
            |(key, _): &(Value, Value)| matches!(key, Value::Str(key) if Rc::ptr_eq(key, name));
        let near = if self.index.is_none() { self.entries.iter().position(is_name) } else { None };
        near.or_else(|| self.find(&Value::Str(name.clone())))
    }

    fn push(&mut self, key: Value, value: Value) {
        let Self { kind, entries, index } = self;
        if let Some(index) = index {
            index.insert_unique(kind.hash(&key), entries.len() as u32, |&it| {
                kind.hash(&entries[it as usize].0)
            });
        }
        entries.push((key, value));
        if index.is_none() && entries.len() > SMALL {
            self.rebuild();
        }
    }

    fn remove(&mut self, key: &Value) -> Option<(Value, Value)> {
        let position = self.find(key)?;
        let Some(index) = &mut self.index else { return Some(self.entries.remove(position)) };
        index.find_entry(self.kind.hash(key), |&it| it as usize == position).ok()?.remove();
        let removed = std::mem::replace(&mut self.entries[position], (Value::Unset, Value::Null));
        if index.len() * 2 < self.entries.len() {
            self.rebuild();
        }
        Some(removed)
    }

    /// Closes the holes, and indexes the entries if there are enough of them.
    fn rebuild(&mut self) {
        self.entries.retain(|(key, _)| !matches!(key, Value::Unset));
        let hash_at = |&position: &u32| self.kind.hash(&self.entries[position as usize].0);
        self.index = (self.entries.len() > SMALL).then(|| {
            let mut index = HashTable::with_capacity(self.entries.len());
            for position in 0..self.entries.len() as u32 {
                index.insert_unique(hash_at(&position), position, hash_at);
            }
            Box::new(index)
        });
    }
}

impl Map {
    /// A map of `entries`, whose keys must differ.
    #[inline]
    pub(crate) fn new(kind: MapKind, entries: Vec<(Value, Value)>) -> Rc<Self> {
        let mut table = Table { kind, entries, index: None };
        if table.entries.len() > SMALL {
            table.rebuild();
        }
        heap::charge(heap::object_size::<Self>() + table.size());
        Rc::new(Self { header: Header::default(), table: RefCell::new(table) })
    }

    #[inline]
    pub(crate) fn kind(&self) -> MapKind {
        self.table.borrow().kind
    }

    pub(crate) fn len(&self) -> usize {
        let table = self.table.borrow();
        table.index.as_ref().map_or(table.entries.len(), |index| index.len())
    }

    pub(crate) fn get(&self, key: &Value) -> Option<Value> {
        let table = self.table.borrow();
        table.find(key).map(|position| table.entries[position].1.clone())
    }

    /// Only for a string or an integer, which no language converts before it looks for them.
    pub(crate) fn get_by_simple_key(&self, key: &Value) -> Option<Value> {
        matches!(key, Value::Str(_) | Value::Int(_)).then(|| self.get(key))?
    }

    /// Stores a copy of `value`, if there is an entry for such a key.
    pub(crate) fn replace_by_simple_key(self: &Rc<Self>, key: &Value, value: &Value) -> Option<()> {
        (matches!(key, Value::Str(_) | Value::Int(_)) && self.replace(key, value.clone()))
            .then_some(())
    }

    /// The value for a name from the script's text.
    #[inline]
    pub(crate) fn field(&self, name: &Rc<Text>) -> Option<Value> {
        let table = self.table.borrow();
        table.find_name(name).map(|position| table.entries[position].1.clone())
    }

    #[inline(always)]
    pub(crate) fn at_site(&self, site: &Site) -> Option<Value> {
        let table = self.table.borrow();
        Some(table.entries.get(table.find_site(site)?)?.1.clone())
    }

    /// Stores a copy of `value`, if there is such an entry.
    #[inline(always)]
    pub(crate) fn assign_at_site(self: &Rc<Self>, site: &Site, value: &Value) -> Option<()> {
        let position = self.table.borrow().find_site(site)?;
        self.assign_at(position, value.clone());
        Some(())
    }

    /// The value for a string key.
    pub(crate) fn named(&self, name: &str) -> Option<Value> {
        let table = self.table.borrow();
        let is_it = |position: usize| matches!(&table.entries[position].0, Value::Str(key) if key.bytes() == name.as_bytes());
        let position = match &table.index {
            None => (0..table.entries.len()).find(|&it| is_it(it))?,
            Some(index) => *index
                .find(FxBuildHasher.hash_one(fnv1a(name.as_bytes())), |&it| is_it(it as usize))?
                as usize,
        };
        Some(table.entries[position].1.clone())
    }

    pub(crate) fn set_kind(&self, kind: MapKind) {
        self.table.borrow_mut().kind = kind;
    }

    /// Where the entry for `key` is, until one is removed.
    pub(crate) fn position(&self, key: &Value) -> Option<usize> {
        self.table.borrow().find(key)
    }

    #[inline(always)]
    pub(crate) fn plain_at(&self, position: usize) -> Value {
        self.table.borrow().entries[position].1.plain()
    }

    /// As [`Self::cell_at`], if the entry is a cell already and has a value.
    #[inline(always)]
    pub(crate) fn made_cell_at(&self, position: usize) -> Option<Value> {
        let table = self.table.borrow();
        let (_, entry) = table.entries.get(position)?;
        matches!(entry, Value::Variable(it) if it.is_set()).then(|| entry.clone())
    }

    pub(crate) fn cell_at(&self, position: usize) -> Value {
        self.table.borrow_mut().entries[position].1.cell()
    }

    #[inline(always)]
    pub(crate) fn assign_at(self: &Rc<Self>, position: usize, value: Value) {
        heap::note_store(self, &value);
        self.table.borrow_mut().entries[position].1.assign(value);
    }

    pub(crate) fn cell(&self, key: &Value) -> Option<Value> {
        self.position(key).map(|position| self.cell_at(position))
    }

    /// Moves all entries to a new map without copying any, and keeps `rest` in their place.
    /// In the new map, the values of the first entries are `first`.
    pub(crate) fn hand_over(&self, rest: Vec<(Value, Value)>, first: [Value; 2]) -> Rc<Self> {
        let heir = Self::new(self.kind(), rest);
        self.table.swap(&heir.table);
        for (entry, value) in heir.table.borrow_mut().entries.iter_mut().zip(first) {
            entry.1 = value;
        }
        heir
    }

    pub(crate) fn remove_all(&self) {
        let kind = self.kind();
        self.clear();
        self.set_kind(kind);
    }

    pub(crate) fn insert(self: &Rc<Self>, key: &Value, value: Value) {
        heap::note_store(self, key);
        heap::note_store(self, &value);
        let found = self.table.borrow().find(key);
        match found {
            Some(position) => self.table.borrow_mut().entries[position].1.assign(value),
            None => self.change(|table| table.push(key.clone(), value)),
        }
    }

    /// Stores `value` only if there is an entry for `key`, and tells whether there is.
    pub(crate) fn replace(self: &Rc<Self>, key: &Value, value: Value) -> bool {
        heap::note_store(self, &value);
        let mut table = self.table.borrow_mut();
        table.find(key).map(|position| table.entries[position].1.assign(value)).is_some()
    }

    /// Tells whether there was an entry for `key`.
    pub(crate) fn remove(&self, key: &Value) -> bool {
        self.change(|table| table.remove(key)).is_some()
    }

    /// The first entry at or after `position`, and the position after it.
    pub(crate) fn entry_from(&self, position: usize) -> Option<(Value, Value, usize)> {
        let table = self.table.borrow();
        let mut entries = table.entries.iter().enumerate().skip(position);
        let (found, (key, value)) = entries.find(|(_, (key, _))| !matches!(key, Value::Unset))?;
        Some((key.clone(), value.clone(), found + 1))
    }

    /// The next entry for a loop, which visits the keys that the map had at its start and still has.
    pub(crate) fn next(&self, [position, keys]: [&mut Value; 2]) -> Option<[Value; 2]> {
        if matches!(keys, Value::Null) {
            *keys = self.collect(|key, _| key.clone()).into();
        }
        let Value::Array(keys) = keys else { return None };
        std::iter::from_fn(|| keys.get(position.count_up()))
            .find_map(|key| self.get(&key).map(|value| [key, value]))
    }

    /// Collects one thing from each entry.
    pub(crate) fn collect<T>(&self, pick: impl Fn(&Value, &Value) -> T) -> Vec<T> {
        let table = self.table.borrow();
        table
            .entries
            .iter()
            .filter(|(key, _)| !matches!(key, Value::Unset))
            .map(|(key, value)| pick(key, value))
            .collect()
    }

    #[inline]
    fn change<T>(&self, change: impl FnOnce(&mut Table) -> T) -> T {
        let mut table = self.table.borrow_mut();
        let before = table.size();
        let result = change(&mut table);
        heap::resize(before, table.size());
        result
    }
}

impl Container for Map {
    fn header(&self) -> &Header {
        &self.header
    }

    fn for_each_value(&self, visit: &mut dyn FnMut(&Value)) {
        self.table.borrow().entries.iter().flat_map(|(key, value)| [key, value]).for_each(visit);
    }

    fn clear(&self) {
        heap::drop_nested(self.change(std::mem::take));
    }
}

impl Drop for Map {
    fn drop(&mut self) {
        heap::release(heap::object_size::<Self>());
        if self.kind() == (MapKind::Object { finalizes: true }) {
            let members = self.change(std::mem::take).entries;
            return heap::note_released(Self::new(MapKind::Object { finalizes: false }, members));
        }
        self.clear();
    }
}
