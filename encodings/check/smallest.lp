% The sentence with the fewest words and, among those, with the fewest values that are not the usual ones.

usual(X, Attribute, Value) :- variable(X), usual(Attribute, Value).
usual(X, "deprel", "dep") :- attached(X).
usual(X, "deprel", "root") :- root(X).
textual(Attribute) :- attribute(Attribute), Attribute >= "", Attribute < f(0), Attribute != "id", Attribute != "head".
unusual(X, Attribute) :- first(X), textual(Attribute), value(X, Attribute, Value), not usual(X, Attribute, Value).
unusual(X, "deprel") :- first(X), usual(X, "deprel", _), attribute("deprel"), not filled(X, "deprel").
unusual(X, hangs) :- first(X), value(X, hangs, unattached).

% An edge without a label, or a value that looks like none, is shown only where nothing else will do.
odd(X, "deprel") :- unusual(X, "deprel"), attached(X), not filled(X, "deprel").
odd(X, Attribute) :- unusual(X, Attribute), value(X, Attribute, (""; "_")).

#minimize { 1@2, X : first(X) }.
#minimize { 1@1, X, Attribute : unusual(X, Attribute), not partial }.
#minimize { 2@1, X, Attribute : odd(X, Attribute), not partial }.
#minimize { 1@1, Head, X, Label : enhanced(Head, X, Label), first(Head), first(X), not partial }.
#minimize { 2@1, X : enhanced(X, X, _), not partial }.

#show.
#show word_enhanced(Head, X, Label) : enhanced(Head, X, Label), first(Head), first(X).
#show first/1.
#show merged/2.
#show word_head(X, Head) : head(Head, X), first(Head), first(X).
#show word_root(X) : root(X), first(X).
#show word_before(X, Y) : before(X, Y), first(X), first(Y).
#show word_value(X, Attribute, Value) : value(X, Attribute, Value), first(X), textual(Attribute).
#show row_taken((Side, Index), Row) : takes((Side, Index), Row).
