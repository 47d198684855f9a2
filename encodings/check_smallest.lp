% The sentence with the fewest words and, among those, with the fewest values that are not the usual ones.

usual(X, Attribute, Value) :- variable(X), usual(Attribute, Value).
usual(X, "deprel", "dep") :- attached(X).
usual(X, "deprel", "root") :- root(X).
textual(Attribute) :- attribute(Attribute), Attribute >= "", Attribute < f(0), Attribute != "id", Attribute != "head".
unusual(X, Attribute) :- first(X), textual(Attribute), value(X, Attribute, Value), not usual(X, Attribute, Value).
unusual(X, "deprel") :- first(X), root(X), attribute("deprel"), not filled(X, "deprel").
unusual(X, hangs) :- first(X), value(X, hangs, unattached).

#minimize { 1@2, X : first(X) }.
#minimize { 1@1, X, Attribute : unusual(X, Attribute), not partial }.

#show.
#show first/1.
#show merged/2.
#show word_head(X, Head) : head(Head, X), first(Head), first(X).
#show word_root(X) : root(X), first(X).
#show word_before(X, Y) : before(X, Y), first(X), first(Y).
#show word_value(X, Attribute, Value) : value(X, Attribute, Value), first(X), textual(Attribute).
#show row_taken((Side, Index), Row) : takes((Side, Index), Row).
