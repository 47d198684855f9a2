% The tree that a set of matches leaves. A program has this file once for each trial of choose.lp, with that
% name as the constant in every first argument: separate copies let the grounder settle one before the other.
%
% Input   attached(Sentence, Word, Head, Label): the input. Head is 0 for a root and -1 for an unattached word.
%         kept(trial, Sentence, Match); attach/5 and demote/6 as in choose.lp;
%         carry/5, delete/3 and merge/4 as in words.lp.
% Output  result(trial, Sentence, Word, Head, Label)
%         broken(trial, Sentence): a word has two attachments, the heads form a cycle, or no word is left.
#defined attached/4.

% ---- Attachments

demoted(trial, Sentence, Word, Head, Label) :-
    kept(trial, Sentence, Match), demote(Sentence, Match, Word, Head, _, Label).
heir(trial, Sentence, Word, Heir) :- kept(trial, Sentence, Match), demote(Sentence, Match, Word, _, Heir, _).

% A match that attaches a word just as another demotes it agrees with that one, and says nothing of its place.
offered(trial, Sentence, Word, Head, Label) :-
    kept(trial, Sentence, Match), attach(Sentence, Match, Word, Head, Label),
    not demoted(trial, Sentence, Word, Head, Label).
moved(trial, Sentence, Word) :- offered(trial, Sentence, Word, _, _).
moved(trial, Sentence, Heir) :- heir(trial, Sentence, _, Heir).

% A word's place is where it would hang if it were not demoted. If it is, the place goes to its heir.
given(trial, Sentence, Word, Head, Label) :- offered(trial, Sentence, Word, Head, Label).
given(trial, Sentence, Word, Head, Label) :- attached(Sentence, Word, Head, Label), not moved(trial, Sentence, Word).
given(trial, Sentence, Heir, Head, Label) :-
    heir(trial, Sentence, Word, Heir), place(trial, Sentence, Word, Head, Label).

% A word is taken along only if that place is still under the head that gives its dependents away.
carried(trial, Sentence, Word, Old, New) :- kept(trial, Sentence, Match), carry(Sentence, Match, Word, Old, New).
place(trial, Sentence, Word, New, Label) :-
    carried(trial, Sentence, Word, Old, New), given(trial, Sentence, Word, Old, Label).
place(trial, Sentence, Word, Head, Label) :-
    given(trial, Sentence, Word, Head, Label), not carried(trial, Sentence, Word, Head, _).

linked(trial, Sentence, Word, Head, Label) :- demoted(trial, Sentence, Word, Head, Label).
linked(trial, Sentence, Word, Head, Label) :-
    place(trial, Sentence, Word, Head, Label), not heir(trial, Sentence, Word, _).

% A word that hangs from no top is on or under a cycle.
hangs(trial, Sentence, Word) :- linked(trial, Sentence, Word, Head, _), Head <= 0.
hangs(trial, Sentence, Word) :- linked(trial, Sentence, Word, Head, _), hangs(trial, Sentence, Head).

broken(trial, Sentence) :- attached(Sentence, Word, _, _), not hangs(trial, Sentence, Word).
broken(trial, Sentence) :- offered(trial, Sentence, Word, _, _), Word = beside(_, _), not hangs(trial, Sentence, Word).
broken(trial, Sentence) :-
    place(trial, Sentence, Word, Head, Label), place(trial, Sentence, Word, OtherHead, OtherLabel),
    (Head, Label) < (OtherHead, OtherLabel).

% ---- Words that go. This comes last, and only for the sentences that lose a word.

deleted(trial, Sentence, Word) :- kept(trial, Sentence, Match), delete(Sentence, Match, Word).
merged(trial, Sentence, Word, Into) :- kept(trial, Sentence, Match), merge(Sentence, Match, Word, Into).
gone(trial, Sentence, Word) :- deleted(trial, Sentence, Word).
gone(trial, Sentence, Word) :- merged(trial, Sentence, Word, _).
shrinks(trial, Sentence) :- gone(trial, Sentence, _).

result(trial, Sentence, Word, Head, Label) :- linked(trial, Sentence, Word, Head, Label), not shrinks(trial, Sentence).

% A merged word stands where the highest of its parts above it stood.
part(trial, Sentence, (Word; Into)) :- merged(trial, Sentence, Word, Into).
above(trial, Sentence, Word, Head) :- part(trial, Sentence, Word), linked(trial, Sentence, Word, Head, _).
above(trial, Sentence, Word, Head) :- above(trial, Sentence, Word, Lower), linked(trial, Sentence, Lower, Head, _).
outranked(trial, Sentence, Word) :-
    merged(trial, Sentence, Word, Into), above(trial, Sentence, Word, Higher), merged(trial, Sentence, Higher, Into).
rises(trial, Sentence, Into, Word) :-
    merged(trial, Sentence, Word, Into), above(trial, Sentence, Into, Word), not outranked(trial, Sentence, Word).
stands(trial, Sentence, Into, Head, Label) :-
    rises(trial, Sentence, Into, Word), linked(trial, Sentence, Word, Head, Label).
stands(trial, Sentence, Word, Head, Label) :-
    shrinks(trial, Sentence), linked(trial, Sentence, Word, Head, Label),
    not gone(trial, Sentence, Word), not rises(trial, Sentence, Word, _).

% What hangs from a word lands on the first word that stays, going up; or else on a deleted root.
lands(trial, Sentence, Head, Head) :- stands(trial, Sentence, _, Head, _), Head <= 0.
lands(trial, Sentence, Word, Word) :- stands(trial, Sentence, Word, _, _).
lands(trial, Sentence, Word, Into) :- merged(trial, Sentence, Word, Into).
lands(trial, Sentence, Word, Word) :- deleted(trial, Sentence, Word), linked(trial, Sentence, Word, Head, _), Head <= 0.
lands(trial, Sentence, Word, Final) :-
    deleted(trial, Sentence, Word), linked(trial, Sentence, Word, Head, _),
    Head > 0, lands(trial, Sentence, Head, Final).
result(trial, Sentence, Word, Final, Label) :-
    stands(trial, Sentence, Word, Head, Label), lands(trial, Sentence, Head, Final),
    not deleted(trial, Sentence, Final).

% The first orphan of a deleted root takes its place, and heads the others.
orphan(trial, Sentence, Root, Word) :-
    stands(trial, Sentence, Word, Head, _), lands(trial, Sentence, Head, Root), deleted(trial, Sentence, Root).
younger(trial, Sentence, Root, Word) :-
    orphan(trial, Sentence, Root, Word), orphan(trial, Sentence, Root, Earlier), Earlier < Word.
eldest(trial, Sentence, Root, Word) :- orphan(trial, Sentence, Root, Word), not younger(trial, Sentence, Root, Word).
result(trial, Sentence, Word, Head, Label) :-
    eldest(trial, Sentence, Root, Word), linked(trial, Sentence, Root, Head, Label).
result(trial, Sentence, Word, Eldest, Label) :-
    younger(trial, Sentence, Root, Word), eldest(trial, Sentence, Root, Eldest),
    stands(trial, Sentence, Word, _, Label).

% Two merges can close a cycle that neither makes alone.
rooted(trial, Sentence, Word) :- shrinks(trial, Sentence), result(trial, Sentence, Word, Head, _), Head <= 0.
rooted(trial, Sentence, Word) :- result(trial, Sentence, Word, Head, _), rooted(trial, Sentence, Head).
broken(trial, Sentence) :- stands(trial, Sentence, Word, _, _), not rooted(trial, Sentence, Word).
broken(trial, Sentence) :- shrinks(trial, Sentence), not rooted(trial, Sentence, _).
