% Any sentence over the variables of words.lp: heads, word order and attributes.
%
% Without `partial`, the variables are all the words, so an answer set is a sentence.
% With `partial`, they are some words of a sentence of any length, and others may be hidden above, below and
% between them. Every sentence has such a view, so a question with no answer set is settled for all sentences.
%
% Input   option(Attribute, Value), required(Attribute), usual(Attribute, Value), one_tree, ordered,
%         enhanced_label(Label), comment(Attribute), lines: a condition asks which line follows which,
%         longest(Steps) and widest(Words): hidden paths and distances are counted up to these, which mean "or more".
% Output  head(Head, Word), link(Ancestor, Word), root(Word), before(X, Y), apart(X, Y, Distance),
%         closer(Anchor, Near, Far), value(Word, Attribute, Value), first(Word): one variable of each word,
%         enhanced(Head, Word, Label), empty(Word), line_after(X, Y), one_token(X, Y).
#defined partial/0. #defined one_tree/0. #defined ordered/0. #defined widest/1. #defined nearest/0.
#defined option/2. #defined required/1. #defined usual/2. #defined numeral/2. #defined item_of/4.
#defined stand_in/2. #defined keyed/2. #defined enhanced_label/1. #defined comment/1. #defined lines/0.

%%% Words

node(X) :- variable(X).
repeated(Y) :- merged(_, Y).
first(X) :- variable(X), not repeated(X).

% Spare words are interchangeable: they are used in order, and an unused one is the first variable of match 1.
:- repeated((spare, Index)), not merged((1, 0), (spare, Index)).
:- repeated((spare, Index)), first((spare, Index + 1)).

%%% Attributes. What else a word has exactly one of is an attribute too, with a name that is no string.

attribute(Attribute) :- option(Attribute, _).
{ value(X, Attribute, Value) : option(Attribute, Value) } 1 :- variable(X), attribute(Attribute).
filled(X, Attribute) :- value(X, Attribute, _).
:- variable(X), required(Attribute), not filled(X, Attribute).
:- merged(X, Y), value(X, Attribute, Value), not value(Y, Attribute, Value).
:- merged(X, Y), filled(Y, Attribute), not filled(X, Attribute).

% A comment is an attribute that all the words have alike.
:- comment(Attribute), value(_, Attribute, Value), variable(Y), not value(Y, Attribute, Value).

% A feature is what its column says, where the column's text is known and the feature can have that value.
item(X, Key, Value) :- item_of(Column, Text, Key, Value), value(X, Column, Text).
uncertain(X, Column) :- keyed(Column, _), value(X, Column, Text), stand_in(Column, Text).
uncertain(X, Column) :- item_of(Column, Text, Key, Value), value(X, Column, Text), not option(Key, Value).
:- item(X, Key, Value), keyed(Column, Key), not uncertain(X, Column), not value(X, Key, Value).
:- value(X, Key, Value), keyed(Column, Key), not uncertain(X, Column), not item(X, Key, Value).

%%% Heads

% A word is a root, is unattached, or is some steps below the nearest word above it that is not hidden.
% Any of them may lack a label.
required(hangs).
option(hangs, root).
option(hangs, unattached).
option(hangs, 1).
option(hangs, 2..Steps) :- partial, longest(Steps).

root(X) :- value(X, hangs, root).
attached(X) :- variable(X), not root(X), not value(X, hangs, unattached).
far(X) :- attached(X), not value(X, hangs, 1).
:- one_tree, root(X), root(Y), not same(X, Y).
:- one_tree, value(X, hangs, unattached), not empty(X).

{ link(Above, X) } :- variable(Above), attached(X), Above != X.
:- link(Above, X), link(Other, X), Above < Other, not merged(Above, Other).
:- link(Above, X), same(Above, Other), not link(Other, X).
:- link(Above, X), same(X, Y), not link(Above, Y).
:- value(X, hangs, 1), not link(_, X).
#edge (Above, X) : link(Above, X).

head(Head, X) :- link(Head, X), value(X, hangs, 1).

%%% Enhanced edges and empty nodes, where a condition asks about them

{ enhanced(Head, X, Label) } :- variable(Head), variable(X), enhanced_label(Label).
:- enhanced(Head, X, Label), same(Head, Other), not enhanced(Other, X, Label).
:- enhanced(Head, X, Label), same(X, Y), not enhanced(Head, Y, Label).

empty(X) :- value(X, "empty", _).
has_word :- variable(X), not empty(X).
:- not has_word, not partial.
:- empty(X), not value(X, hangs, unattached).
:- empty(X), link(X, _).

%%% Word order, where a condition asks about it

{ before(X, Y) } :- ordered, variable(X), variable(Y), X < Y, not merged(X, Y).
before(Y, X) :- ordered, variable(X), variable(Y), X < Y, not merged(X, Y), not before(X, Y).
:- before(X, Y), variable(Z), not before(X, Z), not before(Z, Y).

% The attribute `gap` is the distance from the word before. An empty node does not count.
required(gap) :- widest(_).
option(gap, 1) :- widest(_).
option(gap, 2..Most) :- partial, widest(Most).
option(gap, 0) :- widest(_), attribute("empty").
:- value(X, gap, 0), not empty(X).
:- value(X, gap, 1), empty(X), not partial.
between(X, Z) :- widest(_), before(X, Y), before(Y, Z).
next(X, Y) :- widest(_), before(X, Y), not between(X, Y).
apart(X, Y, 0) :- widest(_), same(X, Y).
apart(X, Z, (Sum + Most - |Sum - Most|) / 2) :-
    apart(X, Y, Distance), next(Y, Z), value(Z, gap, Gap), widest(Most), Sum = Distance + Gap, X != Z.

option(hidden_line, yes) :- lines, partial.
line_after(X, Y) :- lines, next(X, Y), value(Y, gap, 0), not filled(Y, hidden_line).
line_after(X, Y) :- lines, next(X, Y), value(Y, gap, 1), not empty(Y), not filled(Y, hidden_line).

% Seen from a word, all words are ranked by distance, and then from left to right.
% Of two words on opposite sides that are both too far away to count, either may be the closer.
distance(X, Y, Distance) :- nearest, apart(X, Y, Distance).
distance(Y, X, Distance) :- nearest, apart(X, Y, Distance).
{ closer(Anchor, Near, Far) } :- nearest, variable(Anchor), before(Near, Far).
{ closer(Anchor, Near, Far) } :- nearest, variable(Anchor), before(Far, Near).
:- nearest, variable(Anchor), before(X, Y), not closer(Anchor, X, Y), not closer(Anchor, Y, X).
:- closer(Anchor, X, Y), variable(Z), not closer(Anchor, X, Z), not closer(Anchor, Z, Y).
:- closer(Anchor, X, Y), closer(Anchor, Y, X).
:- closer(Anchor, X, Y), same(Anchor, Other), not closer(Other, X, Y).
:- closer(Anchor, Near, Far), before(Far, Near), not before(Far, Anchor).
:- closer(Anchor, Near, Far), before(Near, Far), not before(Anchor, Far).
:- closer(Anchor, Near, Far), distance(Anchor, Near, Long), distance(Anchor, Far, Short), Short < Long.
:- closer(Anchor, Near, Far), distance(Anchor, Near, Both), distance(Anchor, Far, Both), not widest(Both),
    before(Far, Anchor), before(Anchor, Near).

%%% The attributes "id" and "head", where a condition asks about them

:- attribute("id"), not partial, variable(X), not empty(X),
    Position = #count { Y : first(Y), before(Y, X), not empty(Y) },
    numeral(Position + 1, Text), not value(X, "id", Text).
:- value(X, "id", Text), value(Y, "id", Text), X < Y, not merged(X, Y).
:- value(_, "id", "0").
:- value(X, "id", "1"), before(Y, X), not empty(Y).
:- head(Head, X), value(Head, "id", Text), not value(X, "head", Text).
:- attribute("head"), root(X), not value(X, "head", "0").
:- attached(X), value(X, "head", "0").
:- attribute("head"), attached(X), not filled(X, "head").
:- value(X, hangs, unattached), filled(X, "head").

%%% Multiword tokens, where a condition asks about them

in_token(X) :- value(X, "is_mwt", "true").
starts_token(X) :- value(X, "is_first_mwt", "true").
:- starts_token(X), not in_token(X).
:- filled(X, "mwt_text"), not in_token(X).
:- in_token(X), not filled(X, "mwt_text").

continues(X, Y) :- not partial, next(X, Y), in_token(X), in_token(Y), not starts_token(Y).
:- not partial, starts_token(X), not continues(X, _).
:- not partial, in_token(X), not starts_token(X), not continues(_, X).
:- not partial, in_token(X), empty(X).
:- continues(X, _), value(X, "after", " ").

one_token(X, Y) :- in_token(X), same(X, Y).
one_token(X, Z; Z, X) :- one_token(X, Y), continues(Y, Z).
{ one_token(X, Y); one_token(Y, X) } :- partial, before(X, Y), in_token(X), in_token(Y), not starts_token(Y).
:- one_token(X, Y), value(X, "mwt_text", Text), not value(Y, "mwt_text", Text).
