% Which variables of two or three matches stand for one word.
%
% Input   variable(X): X is (Side, Index), a variable of a match, or (spare, Index), a word that no match names.
% Output  same(X, Y), and merged(X, Y) for each such pair with X < Y.

{ merged(X, Y) } :- variable(X), variable(Y), X < Y.

same(X, X) :- variable(X).
same(X, Y) :- merged(X, Y).
same(Y, X) :- merged(X, Y).

:- merged(X, Y), merged(Y, Z), not merged(X, Z).
:- merged(X, Y), merged(X, Z), Y < Z, not merged(Y, Z).
:- merged(X, Z), merged(Y, Z), X < Y, not merged(X, Y).
