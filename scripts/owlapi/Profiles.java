import java.io.File;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.FunctionalSyntaxDocumentFormat;
import org.semanticweb.owlapi.io.FileDocumentSource;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyManager;
import org.semanticweb.owlapi.profiles.*;

/** For files in functional syntax with no imports, prints each violation: file, profile, kind, axiom and expression. */
public class Profiles {
    public static void main(String[] files) throws Exception {
        OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
        OWLProfile[] profiles = {new OWL2DLProfile(), new OWL2ELProfile(), new OWL2QLProfile(), new OWL2RLProfile()};
        for (String file : files) {
            var source = new FileDocumentSource(new File(file), new FunctionalSyntaxDocumentFormat());
            OWLOntology ontology = manager.loadOntologyFromOntologyDocument(source);
            for (OWLProfile profile : profiles) {
                try {
                    for (OWLProfileViolation violation : profile.checkOntology(ontology).getViolations()) {
                        String kind = violation.getClass().getSimpleName();
                        print(file, profile.getName(), kind, axiom(violation), expression(violation));
                    }
                } catch (RuntimeException failure) {
                    print(file, profile.getName(), "Crash", "", failure.getStackTrace()[0].getMethodName());
                }
            }
            manager.removeOntology(ontology);
        }
    }

    static Object axiom(OWLProfileViolation violation) {
        try {
            OWLAxiom axiom = violation.getAxiom();
            return axiom.getAxiomWithoutAnnotations();
        } catch (IllegalStateException | NullPointerException inTheHeader) {
            return "";
        }
    }

    static Object expression(OWLProfileViolation violation) {
        try {
            return violation.getExpression();
        } catch (IllegalStateException | NullPointerException none) {
            return "";
        }
    }

    /** Literals hold line breaks and tabs, so ASCII's own separators end the fields and the rows. */
    static void print(Object... fields) {
        for (Object field : fields) {
            System.out.print(field + "\u001f");
        }
        System.out.print("\u001e");
    }
}
