% Verbs that take an attribute of their subject.
lemma
apparaître
demeurer
devenir
être
paraître
redevenir
rester
sembler
