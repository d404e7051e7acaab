package io.russet.systemtests.architecture;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.name;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ArchitectureTest {
    private static final String PROTOCOL = "io.russet.protocol..";
    private static final String STORAGE = "io.russet.storage..";
    private static final String LUA = "io.russet.lua..";
    private static final String SERVER = "io.russet.server..";
    private static final String APP = "io.russet.app..";
    private static final String SERVICE = "io.russet.service..";
    private static final String SENTINEL = "io.russet.sentinel..";
    private static final String SENTINEL_APP = "io.russet.sentinel.app..";
    private static final String TESTKIT = "io.russet.testkit..";

    private final JavaClasses classes = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.russet");

    @Test
    void modulesDependOnlyDownward() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("protocol")
                .definedBy(PROTOCOL)
                .layer("storage")
                .definedBy(STORAGE)
                .layer("lua")
                .definedBy(LUA)
                .layer("server")
                .definedBy(SERVER)
                .layer("app")
                .definedBy(APP)
                .layer("service")
                .definedBy(SERVICE)
                .layer("sentinel")
                .definedBy(resideInAPackage(SENTINEL).and(resideOutsideOfPackage(SENTINEL_APP)))
                .layer("sentinel app")
                .definedBy(SENTINEL_APP)
                .layer("coordinator")
                .definedBy("io.russet.coordinator..")
                .layer("node api")
                .definedBy("io.russet.nodeapi..")
                .layer("admin")
                .definedBy("io.russet.admin..")
                .optionalLayer("testkit")
                .definedBy(TESTKIT)
                .whereLayer("testkit")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("admin")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("node api")
                .mayOnlyBeAccessedByLayers("app", "sentinel app", "admin")
                .whereLayer("coordinator")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("sentinel app")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("sentinel")
                .mayOnlyBeAccessedByLayers("sentinel app", "testkit")
                .whereLayer("app")
                .mayOnlyBeAccessedByLayers("sentinel app")
                .whereLayer("service")
                .mayOnlyBeAccessedByLayers("app", "sentinel app", "coordinator", "node api", "admin")
                .whereLayer("server")
                .mayOnlyBeAccessedByLayers("app", "sentinel", "sentinel app", "testkit", "node api")
                .whereLayer("lua")
                .mayOnlyBeAccessedByLayers("server")
                .whereLayer("storage")
                .mayOnlyBeAccessedByLayers("server", "app", "node api")
                .check(classes);
    }

    @Test
    void springStaysInTheApps() {
        noClasses()
                .that()
                .resideInAnyPackage(PROTOCOL, STORAGE, SERVER, SENTINEL, TESTKIT)
                .and()
                .resideOutsideOfPackage(SENTINEL_APP)
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.springframework..")
                .check(classes);
    }

    @Test
    void sentinelsStateMachineDoesNoInputOrOutputAndHasNoThreads() {
        noClasses()
                .that()
                .resideInAPackage("io.russet.sentinel.watch..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "(io\\.netty|io\\.russet\\.server|java\\.(net|nio\\.(file|channels)|util\\.concurrent))\\..*|java\\.lang\\.Thread.*|java\\.util\\.Timer")
                .check(classes);
    }

    @Test
    void thePlannerWorksOnValuesAlone() {
        noClasses()
                .that()
                .resideInAPackage("io.russet.coordinator.plan..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "(io\\.russet\\.coordinator\\.(?!plan|model)\\w+|java\\.(io|net|nio|time|util\\.concurrent))\\..*")
                .check(classes);
    }

    @Test
    void storageKnowsNothingOfTheNetwork() {
        noClasses()
                .that()
                .resideInAPackage(STORAGE)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.netty..", "java.net..", "io.russet.protocol.client..")
                .check(classes);
    }

    @Test
    void luaKnowsNothingOfRedisAndReachesNothingOutsideItself() {
        noClasses()
                .that()
                .resideInAPackage(LUA)
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "io\\.russet\\.(?!lua).*|java\\.(io|net|nio\\.file|lang\\.reflect)\\..*|java\\.lang\\.(Runtime|Thread|Process.*|ClassLoader)")
                .check(classes);
    }

    @Test
    void packagesFormNoCycles() {
        slices().matching("io.russet.(**)").should().beFreeOfCycles().check(classes);
    }

    @Test
    void staticFieldsAreFinal() {
        fields().that()
                .areStatic()
                .and()
                .doNotHaveModifier(JavaModifier.SYNTHETIC)
                .should()
                .beFinal()
                .because("many nodes run in one JVM")
                .check(classes);
    }

    @Test
    void memoryAccessIsNeverUnchecked() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .haveNameMatching("(sun|jdk\\.internal)\\.misc\\.Unsafe")
                .orShould()
                .callMethodWhere(target(owner(name("io.netty.util.internal.PlatformDependent")))
                        .and(target(nameMatching("(get|put|set|copy|allocate|reallocate|free).*"))))
                .check(classes);
    }
}
