% What becomes of DEPS. Its entries follow the basic edges; then enhanced edges go and come; then IDs change.
% An entry is the ID of its head, as it was before the round, and a label.
%
% Input   As for next.lp, and new_id/3, removed/2 and part/4 from layout.lp.
% Output  new_deps(Sentence, Node): its DEPS changes, to the put_entry(Sentence, Node, HeadId, Label) that it has.

concerned(Sentence, Node) :- del_rel(Sentence, Node, _).
concerned(Sentence, Node) :- ins_rel(Sentence, Node, _, _).
concerned(Sentence, Node) :- ins_enhanced(Sentence, Node, _, _).
concerned(Sentence, Node) :- del_enhanced(Sentence, Node, _, _).
concerned(Sentence, Node) :- set_attr(Sentence, Node, "eroot", _).
concerned(Sentence, Node) :- rearranged(Sentence), line(Sentence, _, (word; empty), Node).
old_deps(Sentence, Node, @value(Sentence, Node, "deps")) :- concerned(Sentence, Node).
entry_in(Deps, Head, Label) :-
    old_deps(_, _, Deps), Deps != "_", (_, Entry) = @pieces(Deps, "|"), (Head, Label) = @cut(Entry, ":").
given(Sentence, Node, Head, Label) :- old_deps(Sentence, Node, Deps), entry_in(Deps, Head, Label).

% ---- An entry follows the basic edge that it extends: 1:obl:with extends 1:obl by "with:"

unfit(Label) :- ins_rel(_, _, _, Label), @replace(Label, (" "; "|"), "") != Label.
stuck(Sentence, Word) :- ins_rel(Sentence, Word, _, Label), unfit(Label).
old_label(Sentence, Word, @value(Sentence, Word, "deprel")) :- del_rel(Sentence, Word, _), given(Sentence, Word, _, _).
beside_basic(Sentence, Word, Head, Label, Basic) :-
    del_rel(Sentence, Word, Old), as_text(Old, Head), given(Sentence, Word, Head, Label),
    old_label(Sentence, Word, Basic), not stuck(Sentence, Word).
extends(Label, Basic, Extension) :-
    beside_basic(_, _, _, Label, Basic), ("", Extension) = @cut(@join(Label, ":"), @join(Basic, ":")).
follows(Sentence, Word, Head, Label, Extension) :-
    beside_basic(Sentence, Word, Head, Label, Basic), extends(Label, Basic, Extension).

% The extension is kept within one relation, and among those to which Enhanced UD adds a case marker.
case_marked("nmod"; "obl"; "acl"; "advcl").
extended(Sentence, Word, Old, Extension, New) :-
    follows(Sentence, Word, _, Old, Extension), Extension != "", ins_rel(Sentence, Word, _, New).
relation(Label, Relation) :- extended(_, _, Old, _, New), Label = (Old; New), (Relation, _) = @cut(Label, ":").
keeps(Old, New) :- extended(_, _, Old, _, New), relation(Old, Same), relation(New, Same).
keeps(Old, New) :-
    extended(_, _, Old, _, New), relation(Old, One), relation(New, Other), case_marked(One), case_marked(Other).

% Its parts go on the new label one by one, but for those that the label has already.
has_part(Label, Part) :- keeps(_, Label), (Index, Part) = @pieces(Label, ":"), Index > 1.
grows(New, Extension, Extension, New) :- extended(_, _, Old, Extension, New), keeps(Old, New).
grows(New, Extension, Rest, Label) :-
    grows(New, Extension, Left, Label), (Part, Rest) = @cut(Left, ":"), has_part(New, Part).
grows(New, Extension, Rest, @join(Label, ":", Part)) :-
    grows(New, Extension, Left, Label), Left != "", (Part, Rest) = @cut(Left, ":"), not has_part(New, Part).

followed(Sentence, Word, Head, Label) :-
    given(Sentence, Word, Head, Label), not follows(Sentence, Word, Head, Label, _).
followed(Sentence, Word, Head, New) :-
    follows(Sentence, Word, _, _, ""), new_edge(Sentence, Word, Head, New).
followed(Sentence, Word, Head, New) :-
    extended(Sentence, Word, Old, _, New), new_edge(Sentence, Word, Head, New), not keeps(Old, New).
followed(Sentence, Word, Head, Label) :-
    extended(Sentence, Word, Old, Extension, New), new_edge(Sentence, Word, Head, New), keeps(Old, New),
    grows(New, Extension, "", Label).

% ---- A new root gets the edge from 0 that the old one lost, and a new word its basic edge if there is any DEPS

root_went(Sentence) :- given(Sentence, Word, "0", _), not followed(Sentence, Word, "0", _).
has_deps(Sentence) :- given(Sentence, Word, _, _), old_word(Sentence, Word).
implied(Sentence, Word, Head, Label) :- followed(Sentence, Word, Head, Label).
implied(Sentence, Word, "0", Label) :-
    root_went(Sentence), ins_rel(Sentence, Word, 0, Label), not followed(Sentence, Word, "0", _), not unfit(Label).
implied(Sentence, Word, Head, Label) :-
    has_deps(Sentence), new_edge(Sentence, Word, Head, Label), Word = beside(_, _).

% ---- What the rules themselves say

stated(Sentence, Node, Head, Label) :- implied(Sentence, Node, Head, Label), not set_attr(Sentence, Node, "deps", _).
stated(Sentence, Node, Head, Label) :-
    set_attr(Sentence, Node, "deps", Deps), Deps != none, (_, Entry) = @pieces(Deps, "|"),
    (Head, Label) = @cut(Entry, ":"), Label != "".
denied(Sentence, Node, @id(Sentence, Head), Label) :- del_enhanced(Sentence, Node, Head, Label).
rerooted(Sentence, Node, "0") :- set_attr(Sentence, Node, "eroot", _).
rooted(Sentence, Node, Head, Label) :- stated(Sentence, Node, Head, Label), not rerooted(Sentence, Node, Head).
rooted(Sentence, Node, "0", Label) :- set_attr(Sentence, Node, "eroot", Label), Label != none.
entry(Sentence, Node, Head, Label) :-
    rooted(Sentence, Node, Head, Label), not denied(Sentence, Node, Head, Label), not denied(Sentence, Node, Head, "_").
entry(Sentence, Node, @id(Sentence, Head), Label) :- ins_enhanced(Sentence, Node, Head, Label).
entry(Sentence, part(Word, Index), Head, Label) :-
    part(Sentence, Word, Index, part(Word, Index)), entry(Sentence, beside(Word, 1), Head, Label).

% ---- New IDs. The edges from a word that goes start from its stand-in.

becomes(Sentence, Old, Id) :- new_id(Sentence, Word, Id), old_word(Sentence, Word), as_text(Word, Old).
becomes(Sentence, @id(Sentence, Node), Id) :- new_id(Sentence, Node, Id), not old_word(Sentence, Node).
becomes(Sentence, @id(Sentence, Word), Id) :- stand_in(Sentence, Word, Other), new_id(Sentence, Other, Id).
lost(Sentence, @id(Sentence, Node)) :- removed(Sentence, Node).
last_entry(Sentence, Node, Id, Label) :-
    entry(Sentence, Node, Head, Label), becomes(Sentence, Head, Id), not new_id(Sentence, Node, Id).
last_entry(Sentence, Node, Head, Label) :-
    entry(Sentence, Node, Head, Label), not becomes(Sentence, Head, _), not lost(Sentence, Head).

% A column that ends up with the entries that it was given, or that a rule wrote, is left as it is spelled.
spelled(Sentence, Node, Head, Label) :- given(Sentence, Node, Head, Label), not set_attr(Sentence, Node, "deps", _).
spelled(Sentence, Node, Head, Label) :- stated(Sentence, Node, Head, Label), set_attr(Sentence, Node, "deps", _).
differs(Sentence, Node) :- spelled(Sentence, Node, Head, Label), not last_entry(Sentence, Node, Head, Label).
differs(Sentence, Node) :- last_entry(Sentence, Node, Head, Label), not spelled(Sentence, Node, Head, Label).
new_deps(Sentence, Node) :- differs(Sentence, Node), not removed(Sentence, Node).
put_entry(Sentence, Node, Head, Label) :- new_deps(Sentence, Node), last_entry(Sentence, Node, Head, Label).
