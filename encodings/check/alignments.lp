% Every way in which two shapes can share words in a tree: one answer set for each.
%
% A shape is a rule without its tags and labels, so thousands of rules have only a few. An alignment says which
% words must fit both rules' tests, and which values the rules would then have to agree on.
%
% Input   plays(1, Shape), partner(Shape): the shapes for side 2, and the facts of writes.lp for each shape,
%         edge(Shape, Head, Dependent), precedes(Shape, Left, Right), distinct(Shape, X, Y), top(Shape, Root).
#defined edge/3. #defined precedes/3. #defined distinct/3. #defined top/2.

1 { plays(2, Shape) : partner(Shape) } 1.

used((Side, X)) :- plays(Side, Shape), core(Shape, X).
node(X) :- used(X).
variable((1, X)) :- plays(1, Shape), core(Shape, X).
variable((2, X)) :- partner(Shape), core(Shape, X).
:- merged(X, Y), not used(X).
:- merged(X, Y), not used(Y).
:- not merged((1, _), (2, _)).
:- plays(Side, Shape), distinct(Shape, X, Y), same((Side, X), (Side, Y)).

% A word has one head, the root has none, and neither heads nor word order go round in a circle.
stated((Side, Head), (Side, X)) :- plays(Side, Shape), edge(Shape, Head, X).
head(Other, Y) :- stated(Head, X), same(Head, Other), same(X, Y).
link(Head, X) :- head(Head, X).
root(Y) :- plays(Side, Shape), top(Shape, X), same((Side, X), Y).
:- stated(Head1, X), stated(Head2, Y), same(X, Y), not same(Head1, Head2).
:- root(X), head(_, X).
% clingo does not always refuse an #edge from a node to itself.
:- head(X, X).
:- plays(Side, Shape), precedes(Shape, Left, Right), same((Side, Left), (Side, Right)).
#edge ((tree, Head), (tree, X)) : head(Head, X).
#edge ((order, (Side, Left)), (order, Y)) : plays(Side, Shape), precedes(Shape, Left, Right), same((Side, Right), Y).

% Values are not known here, except that one attribute of one word is the same for both matches.
copies((side(Side1), attribute(X, Name)), (side(Side2), attribute(Y, Name))) :-
    disputed(_, (side(Side1), attribute(X, Name)), (side(Side2), attribute(Y, Name))), same((Side1, X), (Side2, Y)).
{ agree(Label1, Label2) } :- echo(_, Label1, Label2).
agree(Upos, Xpos) :- tags(Upos, Xpos).
at_stake(Kind, Value1, Value2) :- disputed(Kind, Value1, Value2), not copies(Value1, Value2).

% These depend on more than the shapes tell: on the words that are taken along, on labels, or on unnamed words.
carrier(Side, (Side, Old), (Side, New)) :- plays(Side, Shape), carries(Shape, Old, New).
perhaps(attachment) :- carrier(_, Old1, New1), carrier(_, Old2, New2), same(Old1, Old2), not one(New1, New2).
perhaps(attachment) :- carrier(_, _, _), contested.
perhaps(word) :- carrier(Side, _, New), gone(_, New), not gone(Side, New).
perhaps(word) :- no_word.
perhaps(enhanced) :- denied(_, _).

:- not clash(_), not at_stake(_, _, _), not perhaps(_), not cyclic, not contested, not shares, not same_search.

#show.
#show partner(Shape) : plays(2, Shape).
#show merged(Side1, X, Side2, Y) : merged((Side1, X), (Side2, Y)).
#show at_stake(Kind, Side1, Value1, Side2, Value2) : at_stake(Kind, (side(Side1), Value1), (side(Side2), Value2)).
#show clash/1.
#show perhaps/1.
#show cyclic/0.
#show contested/0.
#show shares/0.
#show same_search/0.
