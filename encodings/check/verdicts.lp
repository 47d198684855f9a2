% The verdicts on two matches in the sentence of check_sentence.lp, now that the values are known.
%
% Output  conflict(Kind); changes: match 1 leaves the sentence other than it was.

compared(Value1, Value2) :- disputed(_, Value1, Value2).
compared(Label1, Label2) :- echo(_, Label1, Label2).
compared(Upos, Xpos) :- tags(Upos, Xpos).

% Writing an empty text or `_` is the same as writing no value.
blank(Term) :- has(Term, (""; "_")).
blank(Term) :- term(Term), not present(Term), not joined(Term).
both_blank(Value1, Value2) :- compared(Value1, Value2), blank(Value1), blank(Value2).

conflict(Kind) :- clash(Kind).
conflict(Kind) :- disputed(Kind, Value1, Value2), not agree(Value1, Value2), not both_blank(Value1, Value2).

% Where two matches disagree on a head, there is no one result that could have a cycle.
conflict(cycle) :- cyclic, not conflict(attachment).

% This is asked only if `idle` is given, since it needs the values that are overwritten.
#defined idle/0.
overwrites(Value, (side(1), attribute(Word, Attribute))) :- idle, writes(1, (1, Word), Attribute, Value).
overwrites(Label, (side(1), attribute(Word, "deprel"))) :- idle, claims(1, (1, Word), _, Label).
compared(New, Old) :- overwrites(New, Old).
changes :- overwrites(New, Old), not agree(New, Old), not both_blank(New, Old).
% So whatever is written over `Key=` or `Key=_` changes it.
changes :- overwrites(_, Old), has(Old, (""; "_")), Old = (_, attribute(_, Attribute)), Attribute != "form".
changes :- idle, claims(1, X, Head, _), not one_head(Head, over(X)).
changes :- idle, demotes(1, _, _, _, _).
