% The tree that a set of matches leaves. A program has this file once for each trial of choose.lp, with that
% name as the constant in every first argument: separate copies let the grounder settle one before the other.
%
% Input   attached(Sentence, Word, Head, Label): the input. Head is 0 for a root and -1 for an unattached word.
%         kept(trial, Sentence, Match), and attach/5 and demote/6 as in choose.lp.
% Output  result(trial, Sentence, Word, Head, Label)
%         broken(trial, Sentence): a word has two attachments, or the heads form a cycle.
#defined attached/4.

demoted(trial, Sentence, Word, Head, Label) :-
    kept(trial, Sentence, Match), demote(Sentence, Match, Word, Head, _, Label).
heir(trial, Sentence, Word, Heir) :- kept(trial, Sentence, Match), demote(Sentence, Match, Word, _, Heir, _).

% A match that attaches a word just as another demotes it agrees with that one, and says nothing of its place.
offered(trial, Sentence, Word, Head, Label) :-
    kept(trial, Sentence, Match), attach(Sentence, Match, Word, Head, Label),
    not demoted(trial, Sentence, Word, Head, Label).
moved(trial, Sentence, Word) :- offered(trial, Sentence, Word, _, _).
moved(trial, Sentence, Heir) :- heir(trial, Sentence, _, Heir).

% A word's place is where it would hang if it were not demoted. If it is, the place goes to its heir.
place(trial, Sentence, Word, Head, Label) :- offered(trial, Sentence, Word, Head, Label).
place(trial, Sentence, Word, Head, Label) :- attached(Sentence, Word, Head, Label), not moved(trial, Sentence, Word).
place(trial, Sentence, Heir, Head, Label) :-
    heir(trial, Sentence, Word, Heir), place(trial, Sentence, Word, Head, Label).

result(trial, Sentence, Word, Head, Label) :- demoted(trial, Sentence, Word, Head, Label).
result(trial, Sentence, Word, Head, Label) :-
    place(trial, Sentence, Word, Head, Label), not heir(trial, Sentence, Word, _).

% A word that hangs from no top is on or under a cycle.
hangs(trial, Sentence, Word) :- result(trial, Sentence, Word, Head, _), Head <= 0.
hangs(trial, Sentence, Word) :- result(trial, Sentence, Word, Head, _), hangs(trial, Sentence, Head).

broken(trial, Sentence) :- attached(Sentence, Word, _, _), not hangs(trial, Sentence, Word).
broken(trial, Sentence) :-
    place(trial, Sentence, Word, Head, Label), place(trial, Sentence, Word, OtherHead, OtherLabel),
    (Head, Label) < (OtherHead, OtherLabel).
