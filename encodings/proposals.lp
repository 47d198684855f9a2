% From the numbers that program.lp derives to the predicates that the programs in rules/ state directly.
%
% Input   operation(Sentence, Match, Operation)   One operation of a match, such as attach(3, 1, 7).
%         text(Number, Text)                      What the number of a label, a value or an attribute stands for.
%         spelled(Sentence, Term, Text)           The text of a term such as joined(9, value_of(2, 4)).
% Output  The input of choose.lp and operations.lp. The text "_" is an absent value.
#defined operation/3. #defined text/2. #defined spelled/3.

% The word -1 is a node that the match left unbound, and an operation on it writes nothing.
does(Sentence, Match, Operation) :- operation(Sentence, Match, Operation), not unbound(Operation).
unbound(attach(-1, Head, Label)) :- operation(_, _, attach(-1, Head, Label)).
unbound(demote(-1, Head, Heir, Label)) :- operation(_, _, demote(-1, Head, Heir, Label)).

says(Sentence, Term, Text) :- spelled(Sentence, Term, Text).
says(Sentence, Number, Text) :- needs(Sentence, Number), text(Number, Text).
needs(Sentence, Value) :- does(Sentence, _, attach(_, _, Value)).
needs(Sentence, Value) :- does(Sentence, _, relabel(_, Value)).
needs(Sentence, Value) :- does(Sentence, _, demote(_, _, _, Value)).
needs(Sentence, Value) :- does(Sentence, _, retag(_, Value)).
needs(Sentence, Value) :- does(Sentence, _, write(_, _, Value)).
needs(Sentence, Value) :- does(Sentence, _, split(_, _, Value)).
needs(Sentence, Value) :- does(Sentence, _, enhance(_, _, Value)).
needs(Sentence, Value) :- does(Sentence, _, unenhance(_, _, Value)).

attach(Sentence, Match, Word, Head, Label) :-
    does(Sentence, Match, attach(Word, Head, Value)), says(Sentence, Value, Label).
relabel(Sentence, Match, Word, Label) :-
    does(Sentence, Match, relabel(Word, Value)), says(Sentence, Value, Label).
demote(Sentence, Match, Word, Head, Heir, Label) :-
    does(Sentence, Match, demote(Word, Head, Heir, Value)), says(Sentence, Value, Label).
retag(Sentence, Match, Word, Tag) :-
    does(Sentence, Match, retag(Word, Value)), says(Sentence, Value, Tag).
write(Sentence, Match, Word, Name, Text) :-
    does(Sentence, Match, write(Word, Attribute, Value)), text(Attribute, Name), says(Sentence, Value, Text).

add(Sentence, Match, Slot) :- does(Sentence, Match, add(Slot)).
move(Sentence, Match, Word, Slot) :- does(Sentence, Match, move(Word, Slot)).
split(Sentence, Match, Word, Name, Parts) :-
    does(Sentence, Match, split(Word, Attribute, Value)), text(Attribute, Name), says(Sentence, Value, Parts).
delete(Sentence, Match, Word) :- does(Sentence, Match, delete(Word)).
merge(Sentence, Match, Word, Into) :- does(Sentence, Match, merge(Word, Into)).
group(Sentence, Match, Word, First, Kind) :- does(Sentence, Match, group(Word, First, Number)), text(Number, Kind).
carry(Sentence, Match, Word, Old, New) :- does(Sentence, Match, carry(Word, Old, New)).
enhance(Sentence, Match, Word, Head, Label) :-
    does(Sentence, Match, enhance(Word, Head, Value)), says(Sentence, Value, Label).
unenhance(Sentence, Match, Word, Head, Label) :-
    does(Sentence, Match, unenhance(Word, Head, Value)), says(Sentence, Value, Label).
