//! The cells of an array that constant indices, such as words, name: what makes it a record or a call's frame.

use super::hint::rarely;
use super::value::Val;

/// The index of one of the program's constants.
pub type Field = u16;

const HOMES: usize = 4;
const FREE: Field = Field::MAX;

/// Each field has one home. The compiler numbers fields as it meets them, so those of one record seldom share theirs.
#[derive(Clone)]
pub struct Fields {
    owners: [Field; HOMES],
    /// A free home holds what an unset cell does.
    homes: [Val; HOMES],
    /// Those whose homes were taken.
    more: Vec<(Field, Val)>,
}

impl Default for Fields {
    fn default() -> Fields {
        Fields { owners: [FREE; HOMES], homes: [Val::UNSET; HOMES], more: Vec::new() }
    }
}

impl Fields {
    /// The cell, if it was written.
    #[inline(always)]
    pub fn get(&self, field: Field) -> Option<&Val> {
        #[inline(never)]
        fn search(more: &[(Field, Val)], field: Field) -> Option<&Val> {
            more.iter().find(|entry| entry.0 == field).map(|entry| &entry.1)
        }
        match self.home(field) {
            Some(home) => Some(&self.homes[home]),
            None => rarely(search(&self.more, field)),
        }
    }

    #[inline(always)]
    fn home(&self, field: Field) -> Option<usize> {
        Some(usize::from(field) % HOMES).filter(|&home| self.owners[home] == field)
    }

    /// The cell of one of the program's constants, if that is a field which is at home.
    #[inline(always)]
    pub fn at_home(&mut self, constant: u16) -> Option<&mut Val> {
        self.home(constant).map(|home| &mut self.homes[home])
    }

    #[inline(always)]
    pub fn get_mut(&mut self, field: Field) -> &mut Val {
        #[inline(never)]
        fn search(more: &mut Vec<(Field, Val)>, field: Field) -> &mut Val {
            let position = more.iter().position(|entry| entry.0 == field).unwrap_or_else(|| {
                more.push((field, Val::UNSET));
                more.len() - 1
            });
            &mut more[position].1
        }
        let home = usize::from(field) % HOMES;
        if self.owners[home] != FREE && self.owners[home] != field {
            return rarely(search(&mut self.more, field));
        }
        self.owners[home] = field;
        &mut self.homes[home]
    }

    pub fn iter(&self) -> impl Iterator<Item = (Field, &Val)> {
        let at_home = self.owners.into_iter().zip(&self.homes).filter(|&(field, _)| field != FREE);
        at_home.chain(self.more.iter().map(|(field, value)| (*field, value)))
    }

    /// Empties it, if all its fields are at home and keep nothing else alive.
    #[inline(always)]
    pub fn clear_if_plain(&mut self) -> bool {
        let is_plain = self.more.is_empty() && !self.homes.iter().fold(false, |any, home| any | home.is_counted());
        if is_plain {
            self.owners = [FREE; HOMES];
            std::mem::forget(std::mem::replace(&mut self.homes, [Val::UNSET; HOMES]));
        }
        is_plain
    }

    pub fn drain(&mut self, mut take: impl FnMut(Val)) {
        self.owners = [FREE; HOMES];
        self.homes.iter_mut().for_each(|home| take(std::mem::replace(home, Val::UNSET)));
        while let Some((_, value)) = self.more.pop() {
            take(value);
        }
    }
}
