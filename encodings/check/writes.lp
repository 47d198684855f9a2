% What two or three matches write, and whether they conflict. The meaning is that of ../outcome.lp and ../words.lp.
%
% A rule names a word by the index of its variable, a new word by beside(Index, Offset), and the bearer of a comment by
% `sentence`. With the side of the match, as in (1, 0) or (2, beside(0, 1)), that is a party.
%
% Input   plays(Side, Pattern); node/1, same/2, head/2, link/2, root/1 and far/1 of the sentence;
%         agree(Value1, Value2); carried(Side, Word, Old, New): that match takes the word along; and for each pattern:
%           attaches(Pattern, Word, Head, Label), relabels(Pattern, Word, Label), succeeds(Pattern, Heir, Old),
%           sets(Pattern, Word, Attribute, Value), retags(Pattern, Word, Value): sets UPOS where it is XPOS,
%           core(Pattern, Word) and core_edge(Pattern, Dependent): what every match has,
%           modifies(Pattern, Dependent): a modified edge, which a tree knows by its dependent,
%           touches(Pattern, Word): it writes an attribute, lone(Pattern, Word): and that word is on no modified edge,
%           and those of edits.lp.
% Output  clash(Kind): a conflict whatever the values; disputed(Kind, Value1, Value2): one unless they agree;
%         cyclic: the heads form a cycle; contested: an heir is given a place in two ways, equal or not;
%         shares: the modified parts meet; same_search: the searches cover the same.
#defined attaches/4. #defined relabels/3. #defined succeeds/3. #defined sets/4. #defined retags/3. #defined far/1.
#defined core/2. #defined core_edge/2. #defined modifies/2. #defined touches/2. #defined lone/2. #defined carried/4.
#defined rule/2. #defined three/0.

side(1..2).
side(3) :- three.

% The tree that all the matches leave is worked out beside those that they leave when one stays away.
team(all, Side) :- side(Side).
team(without(Absent), Side) :- side(Absent), side(Side), Absent != Side.

% Two parties are one word.
one(X, Y) :- same(X, Y).
one((Side1, sentence), (Side2, sentence)) :- side(Side1), side(Side2).
one((Side1, beside(X, Offset)), (Side2, beside(Y, Offset))) :-
    slot((Side1, beside(X, Offset))), slot((Side2, beside(Y, Offset))), same((Side1, X), (Side2, Y)).

%%% Attributes

writes(Side, (Side, Word), Attribute, (side(Side), Value)) :-
    plays(Side, Pattern), sets(Pattern, Word, Attribute, Value).
tags((side(Side), attribute(Word, "upos")), (side(Side), attribute(Word, "xpos"))) :-
    plays(Side, Pattern), retags(Pattern, Word, _).
writes(Side, (Side, Word), "upos", (side(Side), Value)) :-
    plays(Side, Pattern), retags(Pattern, Word, Value),
    agree((side(Side), attribute(Word, "upos")), (side(Side), attribute(Word, "xpos"))).

disputed(attribute, Value1, Value2) :-
    writes(Side1, X, Attribute, Value1), writes(Side2, Y, Attribute, Value2), Side1 < Side2, one(X, Y).

%%% Attachments

% A match that gives a word an heir demotes that word. Any other attachment claims the word's place.
% A head is a party or over(X), the head that X had.
demotes(Side, (Side, Old), (Side, Head), (side(Side), Label), (Side, Heir)) :-
    plays(Side, Pattern), succeeds(Pattern, Heir, Old), attaches(Pattern, Old, Head, Label).
claims(Side, (Side, Word), (Side, Head), (side(Side), Label)) :-
    plays(Side, Pattern), attaches(Pattern, Word, Head, Label), not succeeds(Pattern, _, Word).
claims(Side, (Side, Word), over((Side, Word)), (side(Side), Label)) :-
    plays(Side, Pattern), relabels(Pattern, Word, Label).

both_attach(Head1, Label1, Head2, Label2) :-
    claims(Side1, X, Head1, Label1), claims(Side2, Y, Head2, Label2), Side1 < Side2, one(X, Y).
both_attach(Head1, Label1, Head2, Label2) :-
    demotes(Side1, X, Head1, Label1, _), demotes(Side2, Y, Head2, Label2, _), Side1 < Side2, same(X, Y).
opposed(attachment) :- both_attach(Head1, _, Head2, _), not one_head(Head1, Head2).
opposed(attachment) :- demotes(_, X, _, _, Heir1), demotes(_, Y, _, _, Heir2), same(X, Y), not one(Heir1, Heir2).
opposed(attachment) :- carried(_, X, _, New1), carried(_, X, _, New2), not one(New1, New2).
disputed(attachment, Label1, Label2) :- both_attach(_, Label1, _, Label2).
clash(Kind) :- opposed(Kind).

% A claim that only repeats another match's demotion is not passed on to the heir.
echoes(Team, X, Label1, Label2) :-
    claims(Side1, X, Head1, Label1), demotes(Side2, Y, Head2, Label2, _), Side1 != Side2, same(X, Y), one(Head1, Head2),
    team(Team, Side1), team(Team, Side2).
echo(X, Label1, Label2) :- echoes(_, X, Label1, Label2).
spent(Team, X, Label1) :- echoes(Team, X, Label1, Label2), agree(Label1, Label2).
offer(Team, Y, Head, Label) :- team(Team, Side), claims(Side, X, Head, Label), not spent(Team, X, Label), one(X, Y).
demoted(Team, Y, Head) :- team(Team, Side), demotes(Side, X, Head, _, _), same(X, Y).
heir(Team, Y, Old) :- team(Team, Side), demotes(Side, Old, _, _, X), one(X, Y).

% A word's place is where it would hang if it were not demoted. If it is, the place goes to its heir.
given(Team, X, Head, Label) :- offer(Team, X, Head, Label).
given(Team, X, Head, Label) :- heir(Team, X, Old), place(Team, Old, Head, Label).
given(Team, (Side, Old), over((Side, Old)), (side(Side), attribute(Old, "deprel"))) :-
    heir(Team, _, (Side, Old)), not offer(Team, (Side, Old), _, _), not heir(Team, (Side, Old), _).

% A word is taken along only if that place is still under the head that gives its dependents away.
diverted(Team, X, Head, New) :- team(Team, Side), carried(Side, X, Old, New), same(Head, Old).
diverted(Team, X, over(Y), New) :- team(Team, Side), carried(Side, X, Old, New), head(Old, Y).
place(Team, X, Head, Label) :- given(Team, X, Head, Label), not diverted(Team, X, Head, _).
place(Team, X, New, Label) :- given(Team, X, Head, Label), diverted(Team, X, Head, New).

% An heir's place must be the same in whatever way it is given, and there must be one.
rivals(Team, Head1, Label1, Head2, Label2) :-
    heir(Team, X, _), place(Team, X, Head1, Label1), place(Team, X, Head2, Label2), (Head1, Label1) < (Head2, Label2).
torn(Team) :- rivals(Team, Head1, _, Head2, _), not one_head(Head1, Head2).
torn(Team) :- heir(Team, X, _), not place(Team, X, _, _).
clash(attachment) :- torn(all), not three.
disputed(attachment, Label1, Label2) :- rivals(all, _, Label1, _, Label2), not three.

contested :- heir(all, X, _), offer(all, X, _, _).
contested :- heir(all, X, Old1), heir(all, X, Old2), not same(Old1, Old2).

one_head(X, Y) :- one(X, Y).
one_head(over(X), Head; Head, over(X)) :- head(Head, X).
one_head(over(X), over(Y)) :- same(X, Y).
olds(X, Y) :- rivals(_, over(X), _, over(Y), _).
one_head(over(X), over(Y)) :- olds(X, Y), head(Head, X), head(Head, Y).
one_head(over(X), over(Y)) :- olds(X, Y), root(X), root(Y).

% Two words can have one hidden head only if they hang below the same word.
parted(X, Y) :- olds(X, Y), link(Above, X), not link(Above, Y).
parted(X, Y) :- olds(X, Y), link(Above, Y), not link(Above, X).
{ one_head(over(X), over(Y)) } :- olds(X, Y), far(X), far(Y), not parted(X, Y).

%%% Cycles

placed(Team, X, Head) :- place(Team, X, Head, _), not demoted(Team, X, _).
placed(Team, X, Head) :- demoted(Team, X, Head).
placed(Team, X, New) :-
    team(Team, Side), carried(Side, X, _, New), not offer(Team, X, _, _), not heir(Team, X, _), not demoted(Team, X, _).
under(Team, X, (Side, Head)) :- placed(Team, X, (Side, Head)).
under(Team, X, Above) :- placed(Team, X, over(Old)), link(Above, Old).
under(Team, X, Above) :- team(Team, _), link(Above, X), not placed(Team, X, _).

% The sentence had no cycle, so one must pass through a word that was placed.
reaches(Team, X, Y) :- placed(Team, X, _), under(Team, X, Y).
reaches(Team, X, Z) :- reaches(Team, X, Y), under(Team, Y, Z).
cycle(Team) :- reaches(Team, X, Y), one(X, Y).

% A match that makes a cycle by itself is its own rule's fault, not that of every other rule.
one_rule :- not three, plays(1, Pattern1), plays(2, Pattern2), rule(Pattern1, Rule), rule(Pattern2, Rule).
cyclic :- cycle(all), not cycle(without(_)).
cyclic :- cycle(all), one_rule.

%%% The overlap classes of Tamburini (2017)

shares :- plays(1, Pattern1), plays(2, Pattern2), modifies(Pattern1, X), modifies(Pattern2, Y), same((1, X), (2, Y)).
shares :- plays(Side, Pattern1), plays(3 - Side, Pattern2), lone(Pattern1, X), touches(Pattern2, Y),
    same((Side, X), (3 - Side, Y)).

searched(word, (Side, X)) :- plays(Side, Pattern), core(Pattern, X).
searched(edge, (Side, X)) :- plays(Side, Pattern), core_edge(Pattern, X).
covered(Kind, (Side, X)) :- searched(Kind, (Side, X)), searched(Kind, (3 - Side, Y)), same((Side, X), (3 - Side, Y)).
uncovered :- searched(Kind, X), not covered(Kind, X).
same_search :- not uncovered.
