% The verdicts on two or three matches in the sentence of sentence.lp, now that the values are known.
%
% Input   carries_if(Pattern, Old, New, Condition, Picks): a word is taken along if the condition holds of it and those.
% Output  conflict(Kind); tangle(Kind): three matches have a conflict that no two of them have;
%         changes: match 1 leaves the sentence other than it was.

#defined carries_if/5.
picking(side(Side), Picks) :- candidate(Side, Pattern), carries_if(Pattern, _, _, _, Picks).
asked(Condition, (X, Arguments)) :-
    candidate(Side, Pattern), carries_if(Pattern, _, _, Condition, Picks), picked(side(Side), Picks, Arguments),
    variable(X).
carried(Side, X, (Side, Old), (Side, New)) :-
    plays(Side, Pattern), carries_if(Pattern, Old, New, Condition, Picks), picked(side(Side), Picks, Arguments),
    holds(Condition, (X, Arguments)).

compared(Label1, Label2) :- denied(Label1, Label2).
compared(Label1, Label2) :- three, rivals(_, _, Label1, _, Label2).
compared(Value1, Value2) :- disputed(_, Value1, Value2).
compared(Label1, Label2) :- echo(_, Label1, Label2).
compared(Upos, Xpos) :- tags(Upos, Xpos).

% Writing an empty text or `_` is the same as writing no value.
blank(Term) :- has(Term, (""; "_")).
blank(Term) :- term(Term), not present(Term), not joined(Term).
both_blank(Value1, Value2) :- compared(Value1, Value2), blank(Value1), blank(Value2).

conflict(Kind) :- clash(Kind).
conflict(Kind) :- disputed(Kind, Value1, Value2), not agree(Value1, Value2), not both_blank(Value1, Value2).
conflict(word) :- no_word.
conflict(enhanced) :- denied(Label1, Label2), agree(Label1, Label2), not blank(Label2).

% Where two matches disagree on a head, there is no one result that could have a cycle.
conflict(cycle) :- cyclic, not conflict(attachment).

% Three matches are asked about only where no two of them claim one place in different ways.
tears(Team) :- three, torn(Team).
tears(Team) :- three, rivals(Team, _, Label1, _, Label2), not agree(Label1, Label2), not both_blank(Label1, Label2).
fails_sooner :- tears(without(_)).
fails_sooner :- cycle(without(_)).
fails_sooner :- conflict(attachment; attribute; word; enhanced).
tangle(attachment) :- tears(all), not fails_sooner.
tangle(cycle) :- cycle(all), not tears(all), not fails_sooner.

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
