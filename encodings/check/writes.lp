% What two matches write, and whether they conflict. The meaning is that of outcome.lp, for two matches.
%
% Input   plays(Side, Pattern); same/2, head/2, link/2, root/1 and far/1 of the sentence; agree(Value1, Value2);
%         and for each pattern, with its variables by index:
%           attaches(Pattern, Word, Head, Label), relabels(Pattern, Word, Label), succeeds(Pattern, Heir, Old),
%           sets(Pattern, Word, Attribute, Value), retags(Pattern, Word, Value): sets UPOS where it is XPOS,
%           core(Pattern, Word) and core_edge(Pattern, Dependent): what every match has,
%           modifies(Pattern, Dependent): a modified edge, which a tree knows by its dependent,
%           touches(Pattern, Word): it writes an attribute, lone(Pattern, Word): and that word is on no modified edge.
% Output  clash(Kind): a conflict whatever the values; disputed(Kind, Value1, Value2): one unless they agree;
%         cyclic: the heads form a cycle; shares: the modified parts meet; same_search: the searches cover the same.
#defined attaches/4. #defined relabels/3. #defined succeeds/3. #defined sets/4. #defined retags/3. #defined far/1.
#defined core/2. #defined core_edge/2. #defined modifies/2. #defined touches/2. #defined lone/2.

%%% Attributes

writes(Side, (Side, Word), Attribute, (side(Side), Value)) :-
    plays(Side, Pattern), sets(Pattern, Word, Attribute, Value).
tags((side(Side), attribute(Word, "upos")), (side(Side), attribute(Word, "xpos"))) :-
    plays(Side, Pattern), retags(Pattern, Word, _).
writes(Side, (Side, Word), "upos", (side(Side), Value)) :-
    plays(Side, Pattern), retags(Pattern, Word, Value),
    agree((side(Side), attribute(Word, "upos")), (side(Side), attribute(Word, "xpos"))).

disputed(attribute, Value1, Value2) :- writes(1, X, Attribute, Value1), writes(2, Y, Attribute, Value2), same(X, Y).

%%% Attachments

% A match that gives a word an heir demotes that word. Any other attachment claims the word's place.
% A head is a variable or over(X), the head that X had.
demotes(Side, (Side, Old), (Side, Head), (side(Side), Label), (Side, Heir)) :-
    plays(Side, Pattern), succeeds(Pattern, Heir, Old), attaches(Pattern, Old, Head, Label).
claims(Side, (Side, Word), (Side, Head), (side(Side), Label)) :-
    plays(Side, Pattern), attaches(Pattern, Word, Head, Label), not succeeds(Pattern, _, Word).
claims(Side, (Side, Word), over((Side, Word)), (side(Side), Label)) :-
    plays(Side, Pattern), relabels(Pattern, Word, Label).

clash(attachment) :- claims(1, X, Head1, _), claims(2, Y, Head2, _), same(X, Y), not one_head(Head1, Head2).
disputed(attachment, Label1, Label2) :- claims(1, X, _, Label1), claims(2, Y, _, Label2), same(X, Y).

clash(attachment) :- demotes(1, X, Head1, _, _), demotes(2, Y, Head2, _, _), same(X, Y), not same(Head1, Head2).
clash(attachment) :- demotes(1, X, _, _, Heir1), demotes(2, Y, _, _, Heir2), same(X, Y), not same(Heir1, Heir2).
disputed(attachment, Label1, Label2) :- demotes(1, X, _, Label1, _), demotes(2, Y, _, Label2, _), same(X, Y).

% The tree that each match would leave alone is worked out beside the one that both leave.
team(1, 1; 2, 2; both, 1; both, 2).

% A claim that only repeats the other match's demotion is not passed on to the heir.
echo(X, Label1, Label2) :-
    claims(Side, X, Head1, Label1), demotes(3 - Side, Y, Head2, Label2, _), same(X, Y), same(Head1, Head2).
spent(both, X, Label1) :- echo(X, Label1, Label2), agree(Label1, Label2).
offer(Team, Y, Head, Label) :- team(Team, Side), claims(Side, X, Head, Label), not spent(Team, X, Label), same(X, Y).
demoted(Team, Y, Head) :- team(Team, Side), demotes(Side, X, Head, _, _), same(X, Y).
heir(Team, Y, Old) :- team(Team, Side), demotes(Side, Old, _, _, X), same(X, Y).

% An heir gets the place of the word that it demotes.
inherited(Team, X, Head, Label) :- heir(Team, X, Old), handed(Team, Old, Head, Label).
handed(Team, Old, Head, Label) :- heir(Team, _, Old), offer(Team, Old, Head, Label).
handed(Team, Old, Head, Label) :- heir(Team, _, Old), inherited(Team, Old, Head, Label).
handed(Team, (Side, Old), over((Side, Old)), (side(Side), attribute(Old, "deprel"))) :-
    heir(Team, _, (Side, Old)), not offer(Team, (Side, Old), _, _), not heir(Team, (Side, Old), _).

% That place must be the one that the heir is given in any other way, and there must be one.
rivals(Head1, Label1, Head2, Label2) :- inherited(both, X, Head1, Label1), offer(both, X, Head2, Label2).
rivals(Head1, Label1, Head2, Label2) :-
    inherited(both, X, Head1, Label1), inherited(both, X, Head2, Label2), (Head1, Label1) < (Head2, Label2).
clash(attachment) :- rivals(Head1, _, Head2, _), not one_head(Head1, Head2).
disputed(attachment, Label1, Label2) :- rivals(_, Label1, _, Label2).
clash(attachment) :- heir(both, X, _), not inherited(both, X, _, _).

one_head(X, Y) :- same(X, Y).
one_head(over(X), Head; Head, over(X)) :- head(Head, X).
one_head(over(X), over(Y)) :- same(X, Y).
olds(X, Y) :- rivals(over(X), _, over(Y), _).
one_head(over(X), over(Y)) :- olds(X, Y), head(Head, X), head(Head, Y).
one_head(over(X), over(Y)) :- olds(X, Y), root(X), root(Y).

% Two words can have one hidden head only if they hang below the same word.
parted(X, Y) :- olds(X, Y), link(Above, X), not link(Above, Y).
parted(X, Y) :- olds(X, Y), link(Above, Y), not link(Above, X).
{ one_head(over(X), over(Y)) } :- olds(X, Y), far(X), far(Y), not parted(X, Y).

%%% Cycles

placed(Team, X, Head) :- offer(Team, X, Head, _), not demoted(Team, X, _).
placed(Team, X, Head) :- inherited(Team, X, Head, _), not demoted(Team, X, _).
placed(Team, X, Head) :- demoted(Team, X, Head).
under(Team, X, Head) :- placed(Team, X, Head), variable(Head).
under(Team, X, Above) :- placed(Team, X, over(Old)), link(Above, Old).
under(Team, X, Above) :- team(Team, _), link(Above, X), not placed(Team, X, _).

% The sentence had no cycle, so one must pass through a word that was placed.
reaches(Team, X, Y) :- placed(Team, X, _), under(Team, X, Y).
reaches(Team, X, Z) :- reaches(Team, X, Y), under(Team, Y, Z).
cycle(Team) :- reaches(Team, X, Y), same(X, Y).

% A match that makes a cycle by itself is its own rule's fault, not that of every other rule.
cyclic :- cycle(both), not cycle(1), not cycle(2).
cyclic :- cycle(both), plays(1, Pattern1), plays(2, Pattern2), rule(Pattern1, Rule), rule(Pattern2, Rule).
#defined rule/2.

%%% The overlap classes of Tamburini (2017)

shares :- plays(1, Pattern1), plays(2, Pattern2), modifies(Pattern1, X), modifies(Pattern2, Y), same((1, X), (2, Y)).
shares :- plays(Side, Pattern1), plays(3 - Side, Pattern2), lone(Pattern1, X), touches(Pattern2, Y),
    same((Side, X), (3 - Side, Y)).

searched(word, (Side, X)) :- plays(Side, Pattern), core(Pattern, X).
searched(edge, (Side, X)) :- plays(Side, Pattern), core_edge(Pattern, X).
covered(Kind, (Side, X)) :- searched(Kind, (Side, X)), searched(Kind, (3 - Side, Y)), same((Side, X), (3 - Side, Y)).
uncovered :- searched(Kind, X), not covered(Kind, X).
same_search :- not uncovered.
