% The verdicts of `sgp-asp check` on all pairs of rules of a stage:
%
%     python -m clingo encoding.lp rules.lp --enum-mode=brave --quiet=1
%
% An answer set is a sentence with a match of each of two rules, so the brave consequences are all that can happen:
%     conflict(Rule1, Rule2, Kind)
%     overlap(Rule1, Rule2): it is double with double(Rule1, Rule2), else full with same_search(Rule1, Rule2),
%         else partial.
% With `-c view=partial` the sentence may have any number of further words. A conflict that is missing even then is
% proved impossible; one that shows only then is undecided.
#const view = whole.
partial :- view = partial.

% Input   rule(Pattern, Rule), double(Rule1, Rule2), variables(Most), spare_words(Count),
%         assumed(Condition): the opposite of a `forbid`, in_order: the stage is ordered,
%         size(Pattern, Variables), plain(Pattern): it asks only for its own words, their edges and their order.
#defined double/2. #defined plain/1. #defined in_order/0.

variable((1..2, 0..Most - 1)) :- variables(Most).
variable((spare, 1..Count)) :- spare_words(Count), view = whole.

candidate(1..2, Pattern) :- rule(Pattern, _).
1 { plays(Side, Pattern) : candidate(Side, Pattern) } 1 :- Side = 1..2.
chosen(Side, Rule) :- plays(Side, Pattern), rule(Pattern, Rule).

% A sentence keeps the matches of two plain patterns when it loses all other words.
:- plays(Side, Pattern), size(Pattern, Size), variable((Side, X)), X >= Size, not merged((Side, 0), (Side, X)).
needs_more :- plays(_, Pattern), not plain(Pattern).
needs_more :- assumed(_).
:- first((spare, _)), not needs_more.

% Only one order of the two rules is needed.
from(Rule) :- chosen(1, Rule).
from(Rule + 1) :- from(Rule), Rule < Last, Last = #max { Other : rule(_, Other) }.
:- chosen(2, Rule), not from(Rule).

collides :- shares, not in_order.
collides :- conflict(attachment; attribute; word; enhanced), not in_order.

#show.
#show double/2.
#show conflict(Rule1, Rule2, Kind) : conflict(Kind), chosen(1, Rule1), chosen(2, Rule2), not in_order.
#show conflict(Rule, Rule, Kind) : conflict(Kind), chosen(1, Rule), chosen(2, Rule).
#show overlap(Rule1, Rule2) : collides, chosen(1, Rule1), chosen(2, Rule2), Rule1 < Rule2.
#show overlap(Rule1, Rule2) : double(Rule1, Rule2), not in_order.
#show same_search(Rule1, Rule2) : same_search, chosen(1, Rule1), chosen(2, Rule2), Rule1 < Rule2.
