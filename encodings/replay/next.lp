% From the operations of a round to the values that the next round reads. It is the same for all rules.
%
% Input   The atoms that shared.lp and round.lp show; lines.lp.
% Output  put(Sentence, Node, Name, Value)          A column, a key or a comment; the value `none` removes it.
%         put_entry(Sentence, Node, HeadId, Label)  An entry of DEPS, from enhanced.lp.
%         next_line(Sentence, Key, Node, Old)       From layout.lp: the lines in the order of their keys, each a copy
%                                                   of an old one or blank. With no such atom the lines stay.

% A head as the text of its ID. Calls to replay.py take time, so each distinct term is spelled once.
as_text(Word, @join(Word)) :- old_word(_, Word).
as_text(Head, @join(Head)) :- del_rel(_, _, Head).
as_text(Head, @join(Head)) :- ins_rel(_, _, Head, _).
new_edge(Sentence, Word, Id, Label) :- ins_rel(Sentence, Word, Head, Label), as_text(Head, Id).

sets(Sentence, Node, Name, Value) :- set_attr(Sentence, Node, Name, Value).
sets(Sentence, Word, "deprel", Label) :- ins_rel(Sentence, Word, _, Label).
sets(Sentence, Word, "deprel", none) :-
    del_rel(Sentence, Word, _), not ins_rel(Sentence, Word, _, _), not set_attr(Sentence, Word, "deprel", _).
sets(Sentence, Word, "xpos", Tag) :- ren_tag(Sentence, Word, Tag).
sets(Sentence, Word, "upos", Tag) :-
    ren_tag(Sentence, Word, Tag), @value(Sentence, Word, "upos") = @value(Sentence, Word, "xpos").

% The further parts of a split word are all like the first of them.
alike(Sentence, Node, Node) :- sets(Sentence, Node, _, _), not removed(Sentence, Node).
alike(Sentence, part(Word, Index), beside(Word, 1)) :- part(Sentence, Word, Index, part(Word, Index)).

% layout.lp has the last word on what it `spells`, and enhanced.lp on DEPS.
put(Sentence, Node, Name, Value) :-
    alike(Sentence, Node, Model), sets(Sentence, Model, Name, Value),
    Name != "empty", Name != "eroot", Name != "mwt_text",
    not spells(Sentence, Node, Name, _), not redone(Sentence, Node, Name).
put(Sentence, Node, Name, Value) :- spells(Sentence, Node, Name, Value).
redone(Sentence, Node, "deps") :- new_deps(Sentence, Node).
put(Sentence, Node, "deps", none) :- new_deps(Sentence, Node).

put(Sentence, Word, "head", Head) :- new_edge(Sentence, Word, Head, _), not rearranged(Sentence).
put(Sentence, Word, "head", none) :-
    del_rel(Sentence, Word, _), not ins_rel(Sentence, Word, _, _), not removed(Sentence, Word).

#show put/4. #show put_entry/4. #show next_line/4.
