% The verdicts on two matches in the sentence of check_sentence.lp, now that the values are known.
%
% Output  conflict(Kind); changes: match 1 leaves the sentence other than it was.

compared(Value1, Value2) :- disputed(_, Value1, Value2).
compared(Label1, Label2) :- echo(_, Label1, Label2).
compared(Upos, Xpos) :- tags(Upos, Xpos).

conflict(Kind) :- clash(Kind).
conflict(Kind) :- disputed(Kind, Value1, Value2), not agree(Value1, Value2).

% Where two matches disagree on a head, there is no one result that could have a cycle.
conflict(cycle) :- cyclic, not conflict(attachment).

% This is asked only if `idle` is given, since it needs the values that are overwritten.
#defined idle/0.
overwrites(Value, (side(1), attribute(Word, Attribute))) :- idle, writes(1, (1, Word), Attribute, Value).
overwrites(Label, (side(1), attribute(Word, "deprel"))) :- idle, claims(1, (1, Word), _, Label).
compared(New, Old) :- overwrites(New, Old).
changes :- overwrites(New, Old), not agree(New, Old).
changes :- idle, claims(1, X, Head, _), not one_head(Head, over(X)).
changes :- idle, demotes(1, _, _, _, _).
