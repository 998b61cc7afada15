//! A list of members that allocates only for more fields than an error usually has.
//!
//! With a `Vec`, decoding takes 5% longer in the benchmark. It is then less than 1.3 times as fast as the crate
//! that the benchmark compares it with.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::mem;
use core::ops::Deref;

use crate::json::Member;

const INLINE: usize = 3;
const UNUSED: Member<'static> = Member { key: Cow::Borrowed(""), json: "", private: false };

pub(crate) enum FewMembers<'a> {
    Inline { members: [Member<'a>; INLINE], len: usize },
    Allocated(Vec<Member<'a>>),
}

impl<'a> FewMembers<'a> {
    #[inline]
    pub fn push(&mut self, member: Member<'a>) {
        match self {
            Self::Inline { members, len: len @ ..INLINE } => {
                members[*len] = member;
                *len += 1;
            }
            _ => self.as_vec().push(member),
        }
    }

    /// Moves the members into a `Vec`, unless they are in one already.
    pub fn as_vec(&mut self) -> &mut Vec<Member<'a>> {
        match self {
            Self::Allocated(members) => members,
            Self::Inline { members, len } => {
                let members = mem::replace(members, [UNUSED; INLINE]).into_iter().take(*len);
                *self = Self::Allocated(members.collect());
                self.as_vec()
            }
        }
    }
}

impl Default for FewMembers<'_> {
    fn default() -> Self {
        Self::Inline { members: [UNUSED; INLINE], len: 0 }
    }
}

impl<'a> Deref for FewMembers<'a> {
    type Target = [Member<'a>];

    fn deref(&self) -> &Self::Target {
        match self {
            Self::Inline { members, len } => &members[..*len],
            Self::Allocated(members) => members,
        }
    }
}
