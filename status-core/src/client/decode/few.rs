//! A list of members that allocates only when they are more than an error's usual fields.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::mem;
use core::ops::Deref;

use crate::json::Member;

const USUAL: usize = 3;
const BLANK: Member<'static> = Member { key: Cow::Borrowed(""), json: "", private: false };

pub(crate) enum FewMembers<'a> {
    /// And how many of them are in use.
    Inline([Member<'a>; USUAL], usize),
    Allocated(Vec<Member<'a>>),
}

impl<'a> FewMembers<'a> {
    pub fn push(&mut self, member: Member<'a>) {
        match self {
            Self::Inline(members, used @ ..USUAL) => {
                members[*used] = member;
                *used += 1;
            }
            Self::Inline(full, _) => {
                let mut members = Vec::from(mem::replace(full, [BLANK; USUAL]));
                members.push(member);
                *self = Self::Allocated(members);
            }
            Self::Allocated(members) => members.push(member),
        }
    }
}

impl Default for FewMembers<'_> {
    fn default() -> Self {
        Self::Inline([BLANK; USUAL], 0)
    }
}

impl<'a> Deref for FewMembers<'a> {
    type Target = [Member<'a>];

    fn deref(&self) -> &Self::Target {
        match self {
            Self::Inline(members, used) => &members[..*used],
            Self::Allocated(members) => members,
        }
    }
}
