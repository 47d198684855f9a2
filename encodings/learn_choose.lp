% Chooses the exceptions of an ordered stage, among those that the search proposed, by errors plus length.
%
% Input   candidate(Rule, Cost): a proposed rule and the cost of its length. A lower number stands earlier and wins.
%         words(Kind, Cost): words that every rule treats alike, and the cost of getting them all wrong.
%         covers(Rule, Kind, right|wrong): the rule matches these words, and gives them the gold value or another.
%         wrong_by_default(Kind): the table below the exceptions gets these words wrong.
%         most_rules(Limit)
%         promising(Rule): the greedy search would have taken this rule.
% Output  chosen(Rule)
#defined covers/3.
#defined wrong_by_default/1.
#defined promising/1.

{ chosen(Rule) : candidate(Rule, _) } Limit :- most_rules(Limit).

% A word is wrong if the first chosen rule that covers it is wrong, or if none covers it and the table is.
wrong(Kind) :-
    chosen(Rule), covers(Rule, Kind, wrong),
    not chosen(Earlier) : covers(Earlier, Kind, right), Earlier < Rule.
wrong(Kind) :-
    wrong_by_default(Kind),
    not chosen(Rule) : covers(Rule, Kind, right).

#minimize {
    Cost, error, Kind : wrong(Kind), words(Kind, Cost);
    Cost, length, Rule : chosen(Rule), candidate(Rule, Cost)
}.

% The search is bounded. It starts from the greedy choice, so what it ends with is no worse.
#heuristic chosen(Rule) : promising(Rule). [1, true]
#heuristic chosen(Rule) : candidate(Rule, _), not promising(Rule). [1, false]

#show chosen/1.
