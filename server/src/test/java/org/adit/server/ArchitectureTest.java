package org.adit.server;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noMethods;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import org.adit.protocol.result.Result;
import org.adit.server.engine.rows.CodedColumn;
import org.adit.server.engine.rows.RowSelection;
import org.adit.server.mining.objective.Objective;
import org.adit.server.service.verb.Verb;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses SERVER = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("org.adit.server");

    private static final Map<String, List<String>> MAY_IMPORT = Map.ofEntries(
            Map.entry(
                    "cli",
                    List.of("net", "web", "session", "service", "present", "engine", "ingest", "runtime", "storage")),
            Map.entry("net", List.of("session", "service", "ingest", "runtime")),
            Map.entry("web", List.of("net", "session", "service", "present", "runtime")),
            Map.entry("embed", List.of("session", "service", "engine", "runtime", "storage")),
            Map.entry("session", List.of("service", "cache", "engine", "ingest", "storage", "runtime")),
            Map.entry(
                    "service",
                    List.of("mining", "formula", "present", "generate", "engine", "ingest", "storage", "runtime")),
            Map.entry("cache", List.of("engine")),
            Map.entry("mining", List.of("formula", "engine", "runtime")),
            Map.entry("engine", List.of("formula", "kernel", "storage", "runtime")),
            Map.entry("ingest", List.of("formula", "kernel", "storage", "runtime")),
            Map.entry("formula", List.of()),
            Map.entry("generate", List.of()),
            Map.entry("present", List.of()),
            Map.entry("kernel", List.of()),
            Map.entry("storage", List.of()),
            Map.entry("runtime", List.of()));

    @Test
    void importsPointOneWay() {
        var architecture = layeredArchitecture().consideringOnlyDependenciesInLayers();
        for (String layer : MAY_IMPORT.keySet()) {
            architecture = architecture.layer(layer).definedBy("org.adit.server." + layer + "..");
        }
        for (var layer : MAY_IMPORT.entrySet()) {
            var rule = architecture.whereLayer(layer.getKey());
            architecture = layer.getValue().isEmpty()
                    ? rule.mayNotAccessAnyLayer()
                    : rule.mayOnlyAccessLayers(layer.getValue().toArray(String[]::new));
        }
        architecture.ensureAllClassesAreContainedInArchitecture().check(SERVER);
    }

    @Test
    void onlyTheReadingOfValuesGoesPastThePrimitives() {
        noClasses()
                .that()
                .resideInAPackage("..mining..")
                .should()
                .dependOnClassesThat(
                        resideInAPackage("..engine..").and(not(belongToAnyOf(RowSelection.class, CodedColumn.class))))
                .check(SERVER);
    }

    @Test
    void onlyKernelsReadRawMemory() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..kernel..")
                .should()
                .dependOnClassesThat()
                .haveSimpleName("UnsafeApi")
                .check(SERVER);
    }

    @Test
    void searchesAndReportsKnowNoKindOfObjective() {
        classes().that().implement(Objective.class).should().notBePublic().check(SERVER);
        noClasses()
                .that()
                .resideInAPackage("..mining.objective..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..mining.rules..")
                .check(SERVER);
    }

    @Test
    void theEngineTheMinersAndTheVerbsHaveNoCycleOfPackages() {
        slices().matching("..server.engine.(*)..").should().beFreeOfCycles().check(SERVER);
        slices().matching("..server.mining.(*)..").should().beFreeOfCycles().check(SERVER);
        slices().matching("..server.service.(*)..").should().beFreeOfCycles().check(SERVER);
    }

    @Test
    void picocliIsOnlyTheCommandLines() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..server.cli..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("picocli..")
                .check(SERVER);
    }

    @Test
    void wordingComesAfterTheFindings() {
        noClasses()
                .that()
                .resideInAnyPackage("..mining..", "..ingest..")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Result.class)
                .check(SERVER);
        noMethods()
                .that()
                .areDeclaredInClassesThat()
                .implement(Verb.class)
                .and()
                .haveName("run")
                .should()
                .haveRawReturnType(Result.class)
                .check(SERVER);
    }

    @Test
    void noTwoClassesShareAName() {
        assertThat(new ClassFileImporter()
                        .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                        .importPackages("org.adit.server", "org.adit.protocol", "org.adit.client"))
                .filteredOn(
                        type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
                .extracting(JavaClass::getSimpleName)
                .doesNotHaveDuplicates();
    }
}
