package org.adit.server.ingest;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import org.adit.server.ingest.source.TableReader;
import org.junit.jupiter.api.Test;

class IngestArchitectureTest {
    private static final String ROOT = "org.adit.server.ingest";

    private static final JavaClasses INGEST = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages(ROOT);

    /** "ingest" is the package itself, without its subpackages. */
    private static final Map<String, List<String>> MAY_IMPORT = Map.ofEntries(
            Map.entry("source", List.of("text", "layout", "spill", "encode", "cell", "ingest")),
            Map.entry("text", List.of("layout", "spill", "cell", "ingest")),
            Map.entry("layout", List.of("spill", "cell", "ingest")),
            Map.entry("spill", List.of("cell", "ingest")),
            Map.entry("infer", List.of("dictionary", "layout", "spill", "cell", "ingest")),
            Map.entry("dictionary", List.of("spill", "cell")),
            Map.entry("encode", List.of("infer", "dictionary", "spill", "cell", "ingest")),
            Map.entry("edit", List.of("encode", "cell", "ingest")),
            Map.entry("derive", List.of("encode", "dictionary", "ingest")),
            Map.entry("ingest", List.of("cell")),
            Map.entry("cell", List.of()));

    @Test
    void stagesImportOneWay() {
        var architecture = layeredArchitecture().consideringOnlyDependenciesInLayers();
        for (String stage : MAY_IMPORT.keySet()) {
            architecture =
                    architecture.layer(stage).definedBy(stage.equals("ingest") ? ROOT : ROOT + "." + stage + "..");
        }
        for (var stage : MAY_IMPORT.entrySet()) {
            var rule = architecture.whereLayer(stage.getKey());
            architecture = stage.getValue().isEmpty()
                    ? rule.mayNotAccessAnyLayer()
                    : rule.mayOnlyAccessLayers(stage.getValue().toArray(String[]::new));
        }
        architecture.ensureAllClassesAreContainedInArchitecture().check(INGEST);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("org.adit.server.(**)").should().beFreeOfCycles().check(INGEST);
    }

    @Test
    void readersOfFormatsStopAtTheSpill() {
        noClasses()
                .that(resideInAPackage(ROOT + ".source..").and(not(belongToAnyOf(TableReader.class))))
                .should()
                .dependOnClassesThat()
                .resideInAPackage(ROOT + ".encode..")
                .check(INGEST);
    }
}
