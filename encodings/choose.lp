% Which matches are carried out.
%
% Input   match(Sentence, Match)                             Matches compare by rule, then by words.
%         rank(Sentence, Match, Rank)                        Their order as numbers, lowest first.
%         attach(Sentence, Match, Word, Head, Label)         The match gives Word this attachment.
%         demote(Sentence, Match, Word, Head, Heir, Label)   The same, and Heir takes the place that Word had.
%         assign(Sentence, Match, Word, Attribute, Value)    The match writes an attribute.
%         claim(Sentence, Match, Place, Value)               What else it claims, from words.lp.
%         broken(Trial, Sentence)                            From outcome.lp, for the trials greedy and final.
% Output  kept(final, Sentence, Match): the consistent set of matches that is best in their order.
#defined match/2. #defined attach/5. #defined demote/6. #defined assign/5.

% ---- Two values for one place

claim(Sentence, Match, place(Word), (Head, Label)) :- attach(Sentence, Match, Word, Head, Label).
claim(Sentence, Match, demotion(Word), (Head, Label, Heir)) :- demote(Sentence, Match, Word, Head, Heir, Label).
claim(Sentence, Match, attribute(Word, Attribute), Value) :- assign(Sentence, Match, Word, Attribute, Value).

% Going through the distinct values first spares the many matches that agree from being paired.
proposed(Sentence, Place, Value) :- claim(Sentence, _, Place, Value).
disputed(Sentence, Place, Value, Other) :-
    proposed(Sentence, Place, Value), proposed(Sentence, Place, Other), Value != Other.
opposes(Sentence, Match, Place, Other) :-
    claim(Sentence, Match, Place, Value), disputed(Sentence, Place, Value, Other).
clash(Sentence, Earlier, Later) :-
    opposes(Sentence, Earlier, Place, Value), claim(Sentence, Later, Place, Value), Earlier <= Later.

% ---- The greedy trial: a match gives way to any earlier one that it clashes with and that is kept

beaten(Sentence, Match) :- clash(Sentence, Match, Match).
beaten(Sentence, Later) :- clash(Sentence, Earlier, Later), kept(greedy, Sentence, Earlier), Earlier < Later.
kept(greedy, Sentence, Match) :- clash(Sentence, _, Match), not beaten(Sentence, Match).
% Said apart, so that the grounder settles the sentences without a clash and the solver never sees them.
kept(greedy, Sentence, Match) :- match(Sentence, Match), not clash(Sentence, _, Match).

% No set without a clash is better than the greedy one, so if that gives a tree it is the answer.
kept(final, Sentence, Match) :- kept(greedy, Sentence, Match), not broken(greedy, Sentence).

% ---- Otherwise search. A later match can undo a cycle, so dropping matches one by one would not do.

open(Sentence, Match, Rank) :- broken(greedy, Sentence), rank(Sentence, Match, Rank).
{ kept(final, Sentence, Match) } :- open(Sentence, Match, _).
:- clash(Sentence, Earlier, Later), kept(final, Sentence, Earlier), kept(final, Sentence, Later).
:- broken(final, Sentence).

% Keeping nothing is always consistent, so there is always an answer. Keeping a match outweighs all later ones.
#minimize { 1@-Rank, Sentence, Match : open(Sentence, Match, Rank), not kept(final, Sentence, Match) }.

% With --heuristic=Domain the solver tries the matches in that order, and its first answer is the best.
#heuristic kept(final, Sentence, Match) : open(Sentence, Match, Rank), Rank < 32000. [32000-Rank, true]
