% The operations that turn the input into the result.
%
% Input   attribute(Sentence, Word, Name, Value); an absent attribute has no fact.
%         relabel(Sentence, Match, Word, Label)         The word keeps its head, with this label.
%         retag(Sentence, Match, Word, Tag)             Its new tag.
%         write(Sentence, Match, Word, Name, Value)     Any other attribute. The text "_" removes a tag or a value.
%         The predicates of choose.lp and outcome.lp.
% Output  del_rel(Sentence, Dependent, Head), ins_rel(Sentence, Dependent, Head, Label); the root's head is 0.
%         ren_tag(Sentence, Word, Tag)
%         set_attr(Sentence, Word, Name, Value) for any other attribute; the value `none` removes it.
%         A comment is an attribute of word 0, and a new word is beside(Anchor, Offset), as in words.lp.
%         add_word(Sentence, Slot), move_word(Sentence, Word, Slot), split_word(Sentence, Word, Attribute, Parts)
%         del_word(Sentence, Word), merge_word(Sentence, Word, Into), group_word(Sentence, Word, First, Kind)
%         ins_enhanced(Sentence, Dependent, Head, Label), del_enhanced(Sentence, Dependent, Head, Label)
%         stand_in(Sentence, Word, Other): Other gets the dependents of a word that goes.
%         dropped(Sentence, Rule, Words): a match that lost a conflict.
#defined attribute/4. #defined relabel/4. #defined retag/4. #defined write/5.

attach(Sentence, Match, Word, Head, Label) :- relabel(Sentence, Match, Word, Label), attached(Sentence, Word, Head, _).

% Only a form can be a real underscore.
assign(Sentence, Match, Word, Name, Value) :- write(Sentence, Match, Word, Name, Value), Value != "_".
assign(Sentence, Match, Word, Name, none) :- write(Sentence, Match, Word, Name, "_"), Name != "form".
assign(Sentence, Match, Word, "form", "_") :- write(Sentence, Match, Word, "form", "_").

% ---- A new tag goes to XPOS, and to UPOS too where the word has the two equal

tags_differ(Sentence, Word) :- attribute(Sentence, Word, "upos", Tag), not attribute(Sentence, Word, "xpos", Tag).
tags_differ(Sentence, Word) :- attribute(Sentence, Word, "xpos", Tag), not attribute(Sentence, Word, "upos", Tag).
write(Sentence, Match, Word, "xpos", Tag) :- retag(Sentence, Match, Word, Tag).
write(Sentence, Match, Word, "upos", Tag) :- retag(Sentence, Match, Word, Tag), not tags_differ(Sentence, Word).

% ---- Ranks, where the greedy trial may fail. They run on through the sentences, which are independent.

contested(Sentence, Match) :- match(Sentence, Match), broken(greedy, Sentence).
rank(Sentence, Match, Earlier * Last + Sentence) :-
    contested(Sentence, Match), last_sentence(Last),
    Earlier = #count { Other : match(Sentence, Other), Other < Match }.
last_sentence(Last) :- Last = #max { Sentence : match(Sentence, _); 1 }.

% ---- What changes

del_rel(Sentence, Word, Head) :-
    attached(Sentence, Word, Head, Label), not result(final, Sentence, Word, Head, Label), Head >= 0,
    not gone(final, Sentence, Word).
ins_rel(Sentence, Word, Head, Label) :-
    result(final, Sentence, Word, Head, Label), not attached(Sentence, Word, Head, Label), Head >= 0.

retagged(Sentence, Word, Tag) :- kept(final, Sentence, Match), retag(Sentence, Match, Word, Tag).
written(Sentence, Word, Name, Value) :- kept(final, Sentence, Match), assign(Sentence, Match, Word, Name, Value).
changed(Sentence, Word, Name, Value) :-
    written(Sentence, Word, Name, Value), not attribute(Sentence, Word, Name, Value), Value != none.
changed(Sentence, Word, Name, none) :- written(Sentence, Word, Name, none), attribute(Sentence, Word, Name, _).
changed(Sentence, 0, Name, Value) :- written(Sentence, 0, Name, Value).
% What is written wins over what would follow from an edit of the words, so it counts even if it is no change.
changed(Sentence, Word, Name, Value) :- written(Sentence, Word, Name, Value), rearranged(Sentence).
% So does what would else be lost when DEPS follows the basic edge, or when a whole column is written.
changed(Sentence, Word, Name, Value) :-
    written(Sentence, Word, Name, Value), Name = ("deps"; "eroot"), ins_rel(Sentence, Word, _, _).
changed(Sentence, Word, Name, Value) :-
    written(Sentence, Word, Name, Value), changed(Sentence, Word, ("feats"; "misc"; "deps"), _).
by_retag(Sentence, Word, "xpos") :- retagged(Sentence, Word, _).
by_retag(Sentence, Word, "upos") :- retagged(Sentence, Word, _), not tags_differ(Sentence, Word).

ren_tag(Sentence, Word, Tag) :- retagged(Sentence, Word, Tag), changed(Sentence, Word, "xpos", _).
set_attr(Sentence, Word, Name, Value) :- changed(Sentence, Word, Name, Value), not by_retag(Sentence, Word, Name).

% A word with no head has no relation to insert, but it can have a label.
bare(Sentence, Word) :- attached(Sentence, Word, Head, _), Head >= 0, result(final, Sentence, Word, -1, "_").
set_attr(Sentence, Word, "deprel", Label) :-
    result(final, Sentence, Word, -1, Label), not attached(Sentence, Word, -1, Label), not bare(Sentence, Word).

add_word(Sentence, Slot) :- kept(final, Sentence, Match), add(Sentence, Match, Slot).
move_word(Sentence, Word, Slot) :- kept(final, Sentence, Match), move(Sentence, Match, Word, Slot).
split_word(Sentence, Word, Name, Parts) :- kept(final, Sentence, Match), split(Sentence, Match, Word, Name, Parts).
del_word(Sentence, Word) :- deleted(final, Sentence, Word).
merge_word(Sentence, Word, Into) :- merged(final, Sentence, Word, Into).
stand_in(Sentence, Word, Other) :-
    gone(final, Sentence, Word), lands(final, Sentence, Word, Other), not deleted(final, Sentence, Other).
stand_in(Sentence, Word, Other) :-
    gone(final, Sentence, Word), lands(final, Sentence, Word, Root), eldest(final, Sentence, Root, Other).
group_word(Sentence, Word, First, Kind) :- kept(final, Sentence, Match), group(Sentence, Match, Word, First, Kind).
rearranged(Sentence) :- kept(final, Sentence, Match), anchor(Sentence, Match, _).
rearranged(Sentence) :- del_word(Sentence, _).
rearranged(Sentence) :- written(Sentence, _, "mwt_text", _).

ins_enhanced(Sentence, Word, Head, Label) :- kept(final, Sentence, Match), enhance(Sentence, Match, Word, Head, Label).
del_enhanced(Sentence, Word, Head, Label) :-
    kept(final, Sentence, Match), unenhance(Sentence, Match, Word, Head, Label).

dropped(Sentence, Rule, Words) :- match(Sentence, (Rule, Words)), not kept(final, Sentence, (Rule, Words)).

#show del_rel/3. #show ins_rel/4. #show ren_tag/3. #show set_attr/4. #show dropped/3.
#show add_word/2. #show move_word/3. #show split_word/4. #show del_word/2. #show merge_word/3. #show group_word/4.
#show ins_enhanced/4. #show del_enhanced/4. #show stand_in/3.
