/**
 * By language tag, in lower case. Each text has the labels in the order of `en.ts`, a line for each of its groups.
 * They are plain strings, so a language costs nothing until it is used. The translations are model-written.
 */
export const TRANSLATIONS: Readonly<Record<string, string>> = {
  ar: `ملاحظة|انتباه|تنبيه|خطر|مسار سريع|مهم|إشعار|تذكّر|قيد|تلميح|مشكلة|تحذير
اختياري|مطلوب|قبل البدء|حول هذه المهمة|الإجراء|النتائج|استكشاف الأخطاء وإصلاحها|مثال|الخطوات التالية
الحالة|السبب|الحل|التشخيص|المسؤول|عند الإجابة الصحيحة|عند الإجابة الخاطئة|الإجابة
الشكل|الجدول|الخيار|الوصف|النوع|القيمة|اختصار بالأحرف الأولى|اختصار|مرادف|بداية التغيير|نهاية التغيير
الموضوع الرئيسي|الموضوع السابق|الموضوع التالي|مفاهيم ذات صلة|مهام ذات صلة|مراجع ذات صلة|معلومات ذات صلة|المتطلبات المسبقة
المحتويات|قائمة الأشكال|قائمة الجداول|الفهرس|انظر|انظر أيضًا|المسرد
تخطَّ إلى النص|إغلاق|أنت هنا|السابق والتالي|بحث|النتائج|لم يُعثر على شيء. جرّب كلمات أقل أو كلمات أخرى.|رجوع|المزيد
اللغة|الإصدار|كل المحتوى|القراءة في صفحة واحدة|الوثائق|لا يوجد محتوى هنا بعد.|الصفحة غير موجودة|يتعذر عرض هذه الصفحة
النسخة|النسخة الحالية|نسخة العمل|هذه ليست النسخة الحالية.|التغييرات|مضاف|معدَّل|محذوف
في هذه الصفحة|آخر تحديث|نسخ|تم النسخ|عرض بالحجم الكامل|المظهر الداكن|لم تُترجم هذه الصفحة بعد.
تسجيل الدخول|تسجيل الخروج|سجّل الدخول لقراءة هذه الصفحة`,
  be: `Заўвага|Звярніце ўвагу|Увага|Небяспека|Хуткі спосаб|Важна|Паведамленне|Памятайце|Абмежаванне|Парада|Праблема|Папярэджанне
Неабавязкова|Абавязкова|Перад пачаткам|Пра гэту задачу|Парадак дзеянняў|Вынікі|Ліквідацыя непаладак|Прыклад|Што рабіць далей
Прыкмета|Прычына|Рашэнне|Дыягностыка|Адказны|Калі правільна|Калі няправільна|Адказ
Малюнак|Табліца|Варыянт|Апісанне|Тып|Значэнне|Абрэвіятура|Скарачэнне|Сінонім|Пачатак змены|Канец змены
Бацькоўская тэма|Папярэдняя тэма|Наступная тэма|Звязаныя паняцці|Звязаныя задачы|Звязаныя даведкі|Звязаная інфармацыя|Папярэднія ўмовы
Змест|Спіс малюнкаў|Спіс табліц|Паказальнік|Гл.|Гл. таксама|Гласарый
Перайсці да тэксту|Закрыць|Вы тут|Назад і далей|Пошук|Вынікі|Нічога не знойдзена. Паспрабуйце іншыя словы.|Назад|Яшчэ
Мова|Выданне|Увесь змест|Чытаць на адной старонцы|Дакументацыя|Тут пакуль нічога няма.|Старонка не знойдзена|Немагчыма паказаць старонку
Версія|Бягучая версія|Рабочая копія|Гэта не бягучая версія.|Змены|Дададзена|Зменена|Выдалена
На гэтай старонцы|Апошняе абнаўленне|Капіяваць|Скапіявана|Паказаць у поўным памеры|Цёмная тэма|Гэта старонка яшчэ не перакладзена.
Увайсці|Выйсці|Увайдзіце, каб прачытаць гэту старонку`,
  bg: `Бележка|Обърнете внимание|Внимание|Опасност|Бърз начин|Важно|Указание|Запомнете|Ограничение|Съвет|Проблем|Предупреждение
По избор|Задължително|Преди да започнете|За тази задача|Процедура|Резултати|Отстраняване на неизправности|Пример|Какво следва
Признак|Причина|Решение|Диагностика|Отговорник|При верен отговор|При грешен отговор|Отговор
Фигура|Таблица|Опция|Описание|Тип|Стойност|Акроним|Съкращение|Синоним|Начало на промяната|Край на промяната
Родителска тема|Предишна тема|Следваща тема|Свързани понятия|Свързани задачи|Свързани справки|Свързана информация|Предварителни условия
Съдържание|Списък на фигурите|Списък на таблиците|Азбучен указател|Вижте|Вижте също|Речник
Към текста|Затваряне|Вие сте тук|Назад и напред|Търсене|Резултати|Нищо не е намерено. Опитайте с други думи.|Назад|Още
Език|Издание|Цялото съдържание|Четене на една страница|Документация|Тук още няма нищо.|Страницата не е намерена|Страницата не може да се покаже
Версия|Текуща версия|Работно копие|Това не е текущата версия.|Промени|Добавено|Променено|Премахнато
На тази страница|Последна актуализация|Копиране|Копирано|Преглед в пълен размер|Тъмна тема|Тази страница все още не е преведена.
Вход|Изход|Влезте, за да прочетете тази страница`,
  bs: `Napomena|Pažnja|Oprez|Opasnost|Prečica|Važno|Obavještenje|Zapamtite|Ograničenje|Savjet|Problem|Upozorenje
Neobavezno|Obavezno|Prije početka|O ovom zadatku|Postupak|Rezultati|Rješavanje problema|Primjer|Sljedeći koraci
Simptom|Uzrok|Rješenje|Dijagnostika|Odgovorna osoba|Ako je tačno|Ako je netačno|Odgovor
Slika|Tabela|Opcija|Opis|Tip|Vrijednost|Akronim|Skraćenica|Sinonim|Početak izmjene|Kraj izmjene
Nadređena tema|Prethodna tema|Sljedeća tema|Povezani pojmovi|Povezani zadaci|Povezane reference|Povezane informacije|Preduslovi
Sadržaj|Spisak slika|Spisak tabela|Indeks|Vidi|Vidi i|Rječnik
Pređi na tekst|Zatvori|Nalazite se ovdje|Prethodno i sljedeće|Pretraga|Rezultati|Ništa nije pronađeno. Pokušajte s drugim riječima.|Nazad|Više
Jezik|Izdanje|Sav sadržaj|Čitaj na jednoj stranici|Dokumentacija|Ovdje još nema sadržaja.|Stranica nije pronađena|Stranica se ne može prikazati
Verzija|Trenutna verzija|Radna kopija|Ovo nije trenutna verzija.|Izmjene|Dodano|Izmijenjeno|Uklonjeno
Na ovoj stranici|Posljednje ažuriranje|Kopiraj|Kopirano|Prikaži u punoj veličini|Tamna tema|Ova stranica još nije prevedena.
Prijava|Odjava|Prijavite se da biste pročitali ovu stranicu`,
  ca: `Nota|Atenció|Precaució|Perill|Drecera|Important|Avís|Recordeu|Restricció|Consell|Problema|Advertiment
Opcional|Obligatori|Abans de començar|Quant a aquesta tasca|Procediment|Resultats|Resolució de problemes|Exemple|Passos següents
Símptoma|Causa|Solució|Diagnòstic|Responsable|Si és correcte|Si és incorrecte|Resposta
Figura|Taula|Opció|Descripció|Tipus|Valor|Sigla|Abreviatura|Sinònim|Inici del canvi|Final del canvi
Tema principal|Tema anterior|Tema següent|Conceptes relacionats|Tasques relacionades|Referència relacionada|Informació relacionada|Requisits previs
Contingut|Llista de figures|Llista de taules|Índex|Vegeu|Vegeu també|Glossari
Ves al text|Tanca|Sou aquí|Anterior i següent|Cerca|Resultats|No s’ha trobat res. Proveu amb altres paraules.|Enrere|Més
Idioma|Edició|Tot el contingut|Llegeix en una sola pàgina|Documentació|Encara no hi ha res per llegir.|No s’ha trobat la pàgina|No es pot mostrar la pàgina
Versió|Versió actual|Còpia de treball|Aquesta no és la versió actual.|Canvis|Afegit|Modificat|Eliminat
En aquesta pàgina|Darrera actualització|Copia|Copiat|Mostra a mida completa|Tema fosc|Aquesta pàgina encara no s’ha traduït.
Inicia la sessió|Tanca la sessió|Inicieu la sessió per llegir aquesta pàgina`,
  cs: `Poznámka|Pozor|Upozornění|Nebezpečí|Rychlý postup|Důležité|Oznámení|Pamatujte|Omezení|Tip|Problém|Varování
Volitelné|Povinné|Než začnete|O této úloze|Postup|Výsledky|Řešení problémů|Příklad|Další kroky
Příznak|Příčina|Náprava|Diagnostika|Odpovědná osoba|Při správné odpovědi|Při chybné odpovědi|Odpověď
Obrázek|Tabulka|Volba|Popis|Typ|Hodnota|Akronym|Zkratka|Synonymum|Začátek změny|Konec změny
Nadřazené téma|Předchozí téma|Další téma|Související pojmy|Související úlohy|Související reference|Související informace|Předpoklady
Obsah|Seznam obrázků|Seznam tabulek|Rejstřík|Viz|Viz také|Slovník pojmů
Přejít na text|Zavřít|Nacházíte se zde|Předchozí a další|Hledat|Výsledky|Nic nebylo nalezeno. Zkuste jiná slova.|Zpět|Více
Jazyk|Vydání|Veškerý obsah|Číst na jedné stránce|Dokumentace|Zatím zde nic není.|Stránka nenalezena|Stránku nelze zobrazit
Verze|Aktuální verze|Pracovní kopie|Toto není aktuální verze.|Změny|Přidáno|Změněno|Odebráno
Na této stránce|Poslední aktualizace|Kopírovat|Zkopírováno|Zobrazit v plné velikosti|Tmavý motiv|Tato stránka zatím není přeložena.
Přihlásit se|Odhlásit se|Chcete-li číst tuto stránku, přihlaste se`,
  da: `Note|Obs|Forsigtig|Fare|Genvej|Vigtigt|Bemærk|Husk|Begrænsning|Tip|Problem|Advarsel
Valgfrit|Påkrævet|Før du begynder|Om denne opgave|Fremgangsmåde|Resultater|Fejlfinding|Eksempel|Næste trin
Symptom|Årsag|Løsning|Diagnose|Ansvarlig|Ved rigtigt svar|Ved forkert svar|Svar
Figur|Tabel|Valg|Beskrivelse|Type|Værdi|Akronym|Forkortelse|Synonym|Start på ændring|Slut på ændring
Overordnet emne|Forrige emne|Næste emne|Relaterede begreber|Relaterede opgaver|Relaterede referencer|Relaterede oplysninger|Forudsætninger
Indhold|Figurliste|Tabelliste|Stikordsregister|Se|Se også|Ordliste
Gå til teksten|Luk|Du er her|Forrige og næste|Søg|Resultater|Intet blev fundet. Prøv med andre ord.|Tilbage|Mere
Sprog|Udgave|Alt indhold|Læs som én side|Dokumentation|Her er endnu intet at læse.|Siden blev ikke fundet|Siden kan ikke vises
Version|Aktuel version|Arbejdskopi|Dette er ikke den aktuelle version.|Ændringer|Tilføjet|Ændret|Fjernet
På denne side|Senest opdateret|Kopiér|Kopieret|Vis i fuld størrelse|Mørkt tema|Denne side er endnu ikke oversat.
Log ind|Log ud|Log ind for at læse denne side`,
  de: `Anmerkung|Achtung|Vorsicht|Gefahr|Schnellzugriff|Wichtig|Hinweis|Nicht vergessen|Einschränkung|Tipp|Problem|Warnung
Optional|Erforderlich|Vorbereitung|Zu dieser Aufgabe|Vorgehensweise|Ergebnisse|Fehlerbehebung|Beispiel|Nächste Schritte
Symptom|Ursache|Abhilfe|Diagnose|Zuständig|Bei richtiger Antwort|Bei falscher Antwort|Antwort
Abbildung|Tabelle|Option|Beschreibung|Typ|Wert|Akronym|Abkürzung|Synonym|Beginn der Änderung|Ende der Änderung
Übergeordnetes Thema|Vorheriges Thema|Nächstes Thema|Zugehörige Konzepte|Zugehörige Aufgaben|Zugehörige Referenzen|Zugehörige Informationen|Voraussetzungen
Inhalt|Abbildungsverzeichnis|Tabellenverzeichnis|Index|Siehe|Siehe auch|Glossar
Zum Text springen|Schließen|Sie sind hier|Zurück und weiter|Suchen|Treffer|Nichts gefunden. Versuchen Sie es mit weniger oder anderen Wörtern.|Zurück|Mehr
Sprache|Ausgabe|Alle Inhalte|Auf einer Seite lesen|Dokumentation|Hier gibt es noch nichts zu lesen.|Seite nicht gefunden|Diese Seite kann nicht angezeigt werden
Version|Aktuelle Version|Arbeitskopie|Dies ist nicht die aktuelle Version.|Änderungen|Hinzugefügt|Geändert|Entfernt
Auf dieser Seite|Zuletzt aktualisiert|Kopieren|Kopiert|In voller Größe anzeigen|Dunkles Design|Diese Seite ist noch nicht übersetzt.
Anmelden|Abmelden|Melden Sie sich an, um diese Seite zu lesen`,
  el: `Σημείωση|Επισήμανση|Προσοχή|Κίνδυνος|Συντόμευση|Σημαντικό|Ειδοποίηση|Υπενθύμιση|Περιορισμός|Συμβουλή|Πρόβλημα|Προειδοποίηση
Προαιρετικό|Υποχρεωτικό|Πριν ξεκινήσετε|Σχετικά με την εργασία|Διαδικασία|Αποτελέσματα|Αντιμετώπιση προβλημάτων|Παράδειγμα|Επόμενα βήματα
Σύμπτωμα|Αιτία|Λύση|Διάγνωση|Υπεύθυνος|Αν είναι σωστό|Αν είναι λάθος|Απάντηση
Σχήμα|Πίνακας|Επιλογή|Περιγραφή|Τύπος|Τιμή|Ακρωνύμιο|Συντομογραφία|Συνώνυμο|Αρχή αλλαγής|Τέλος αλλαγής
Γονικό θέμα|Προηγούμενο θέμα|Επόμενο θέμα|Σχετικές έννοιες|Σχετικές εργασίες|Σχετικές αναφορές|Σχετικές πληροφορίες|Προϋποθέσεις
Περιεχόμενα|Κατάλογος σχημάτων|Κατάλογος πινάκων|Ευρετήριο|Βλ.|Βλ. επίσης|Γλωσσάρι
Μετάβαση στο κείμενο|Κλείσιμο|Βρίσκεστε εδώ|Προηγούμενο και επόμενο|Αναζήτηση|Αποτελέσματα|Δεν βρέθηκε τίποτα. Δοκιμάστε άλλες λέξεις.|Πίσω|Περισσότερα
Γλώσσα|Παραλλαγή|Όλο το περιεχόμενο|Ανάγνωση σε μία σελίδα|Τεκμηρίωση|Δεν υπάρχει ακόμη περιεχόμενο.|Η σελίδα δεν βρέθηκε|Η σελίδα δεν μπορεί να εμφανιστεί
Έκδοση|Τρέχουσα έκδοση|Αντίγραφο εργασίας|Αυτή δεν είναι η τρέχουσα έκδοση.|Αλλαγές|Προστέθηκε|Άλλαξε|Αφαιρέθηκε
Σε αυτή τη σελίδα|Τελευταία ενημέρωση|Αντιγραφή|Αντιγράφηκε|Προβολή σε πλήρες μέγεθος|Σκούρο θέμα|Αυτή η σελίδα δεν έχει μεταφραστεί ακόμη.
Σύνδεση|Αποσύνδεση|Συνδεθείτε για να διαβάσετε αυτήν τη σελίδα`,
  es: `Nota|Atención|Precaución|Peligro|Vía rápida|Importante|Aviso|Recuerde|Restricción|Consejo|Problema|Advertencia
Opcional|Obligatorio|Antes de empezar|Acerca de esta tarea|Procedimiento|Resultados|Solución de problemas|Ejemplo|Qué hacer a continuación
Síntoma|Causa|Solución|Diagnóstico|Responsable|Si es correcto|Si es incorrecto|Respuesta
Figura|Tabla|Opción|Descripción|Tipo|Valor|Sigla|Abreviatura|Sinónimo|Inicio del cambio|Fin del cambio
Tema principal|Tema anterior|Tema siguiente|Conceptos relacionados|Tareas relacionadas|Referencia relacionada|Información relacionada|Requisitos previos
Contenido|Lista de figuras|Lista de tablas|Índice|Véase|Véase también|Glosario
Ir al texto|Cerrar|Está aquí|Anterior y siguiente|Buscar|Resultados|No se ha encontrado nada. Pruebe con menos palabras o con otras.|Atrás|Más
Idioma|Edición|Todo el contenido|Leer en una sola página|Documentación|Aún no hay nada que leer aquí.|Página no encontrada|No se puede mostrar esta página
Versión|Versión actual|Copia de trabajo|Esta no es la versión actual.|Cambios|Añadido|Modificado|Eliminado
En esta página|Última actualización|Copiar|Copiado|Ver a tamaño completo|Tema oscuro|Esta página aún no está traducida.
Iniciar sesión|Cerrar sesión|Inicie sesión para leer esta página`,
  et: `Märkus|Tähelepanu|Ettevaatust|Oht|Otsetee|Tähtis|Teade|Pidage meeles|Piirang|Nõuanne|Probleem|Hoiatus
Valikuline|Kohustuslik|Enne alustamist|Selle ülesande kohta|Toimimisviis|Tulemused|Tõrkeotsing|Näide|Järgmised sammud
Sümptom|Põhjus|Lahendus|Diagnostika|Vastutaja|Õige vastuse korral|Vale vastuse korral|Vastus
Joonis|Tabel|Valik|Kirjeldus|Tüüp|Väärtus|Akronüüm|Lühend|Sünonüüm|Muudatuse algus|Muudatuse lõpp
Ülemteema|Eelmine teema|Järgmine teema|Seotud mõisted|Seotud ülesanded|Seotud viited|Seotud teave|Eeltingimused
Sisukord|Jooniste loend|Tabelite loend|Register|Vt|Vt ka|Sõnastik
Liigu teksti juurde|Sulge|Olete siin|Eelmine ja järgmine|Otsi|Tulemused|Midagi ei leitud. Proovige teisi sõnu.|Tagasi|Veel
Keel|Väljaanne|Kogu sisu|Loe ühel lehel|Dokumentatsioon|Siin pole veel midagi.|Lehte ei leitud|Lehte ei saa kuvada
Versioon|Praegune versioon|Töökoopia|See ei ole praegune versioon.|Muudatused|Lisatud|Muudetud|Eemaldatud
Sellel lehel|Viimati uuendatud|Kopeeri|Kopeeritud|Kuva täissuuruses|Tume teema|See leht pole veel tõlgitud.
Logi sisse|Logi välja|Selle lehe lugemiseks logige sisse`,
  fi: `Huomautus|Huomaa|Huomio|Vaara|Pikatapa|Tärkeää|Ilmoitus|Muista|Rajoitus|Vihje|Ongelma|Varoitus
Valinnainen|Pakollinen|Ennen aloittamista|Tietoja tehtävästä|Toimintaohje|Tulokset|Vianmääritys|Esimerkki|Seuraavat vaiheet
Oire|Syy|Korjaus|Diagnostiikka|Vastuuhenkilö|Jos oikein|Jos väärin|Vastaus
Kuva|Taulukko|Vaihtoehto|Kuvaus|Tyyppi|Arvo|Kirjainlyhenne|Lyhenne|Synonyymi|Muutoksen alku|Muutoksen loppu
Pääaihe|Edellinen aihe|Seuraava aihe|Liittyvät käsitteet|Liittyvät tehtävät|Liittyvät viitteet|Liittyvät tiedot|Edellytykset
Sisällys|Kuvaluettelo|Taulukkoluettelo|Hakemisto|Katso|Katso myös|Sanasto
Siirry tekstiin|Sulje|Olet tässä|Edellinen ja seuraava|Haku|Tulokset|Mitään ei löytynyt. Kokeile muita sanoja.|Takaisin|Lisää
Kieli|Muunnelma|Koko sisältö|Lue yhtenä sivuna|Dokumentaatio|Täällä ei ole vielä luettavaa.|Sivua ei löytynyt|Sivua ei voi näyttää
Versio|Nykyinen versio|Työkopio|Tämä ei ole nykyinen versio.|Muutokset|Lisätty|Muutettu|Poistettu
Tällä sivulla|Päivitetty viimeksi|Kopioi|Kopioitu|Näytä täysikokoisena|Tumma teema|Tätä sivua ei ole vielä käännetty.
Kirjaudu sisään|Kirjaudu ulos|Kirjaudu sisään lukeaksesi tämän sivun`,
  fr: `Remarque|À noter|Attention|Danger|Raccourci|Important|Avis|À retenir|Restriction|Conseil|Problème|Avertissement
Facultatif|Obligatoire|Avant de commencer|À propos de cette tâche|Procédure|Résultats|Dépannage|Exemple|Étapes suivantes
Symptôme|Cause|Solution|Diagnostic|Responsable|Si la réponse est juste|Si la réponse est fausse|Réponse
Figure|Tableau|Option|Description|Type|Valeur|Sigle|Abréviation|Synonyme|Début de la modification|Fin de la modification
Rubrique parente|Rubrique précédente|Rubrique suivante|Concepts associés|Tâches associées|Références associées|Informations associées|Prérequis
Table des matières|Liste des figures|Liste des tableaux|Index|Voir|Voir aussi|Glossaire
Aller au texte|Fermer|Vous êtes ici|Précédent et suivant|Rechercher|Résultats|Aucun résultat. Essayez avec moins de mots ou d’autres mots.|Retour|Suite
Langue|Édition|Tout le contenu|Lire sur une seule page|Documentation|Il n’y a encore rien à lire ici.|Page introuvable|Impossible d’afficher cette page
Version|Version actuelle|Copie de travail|Ce n’est pas la version actuelle.|Modifications|Ajouté|Modifié|Supprimé
Sur cette page|Dernière mise à jour|Copier|Copié|Afficher en taille réelle|Thème sombre|Cette page n’est pas encore traduite.
Se connecter|Se déconnecter|Connectez-vous pour lire cette page`,
  he: `הערה|שימו לב|זהירות|סכנה|קיצור דרך|חשוב|הודעה|זכרו|הגבלה|עצה|בעיה|אזהרה
רשות|חובה|לפני שמתחילים|על משימה זו|שלבי הביצוע|תוצאות|פתרון בעיות|דוגמה|מה הלאה
תסמין|סיבה|פתרון|אבחון|אחראי|אם התשובה נכונה|אם התשובה שגויה|תשובה
איור|טבלה|אפשרות|תיאור|סוג|ערך|ראשי תיבות|קיצור|מילה נרדפת|תחילת השינוי|סוף השינוי
נושא אב|הנושא הקודם|הנושא הבא|מושגים קשורים|משימות קשורות|חומר עיון קשור|מידע קשור|דרישות מוקדמות
תוכן העניינים|רשימת איורים|רשימת טבלאות|מפתח|ראו|ראו גם|מילון מונחים
דילוג לתוכן|סגירה|מיקומך|הקודם והבא|חיפוש|תוצאות|לא נמצאו תוצאות. נסו פחות מילים או מילים אחרות.|חזרה|עוד
שפה|מהדורה|כל התוכן|קריאה בדף אחד|תיעוד|עדיין אין כאן תוכן.|הדף לא נמצא|לא ניתן להציג את הדף
גרסה|הגרסה הנוכחית|עותק עבודה|זו אינה הגרסה הנוכחית.|שינויים|נוסף|שונה|הוסר
בדף זה|עדכון אחרון|העתקה|הועתק|הצגה בגודל מלא|ערכת נושא כהה|דף זה עדיין לא תורגם.
כניסה|יציאה|יש להיכנס כדי לקרוא דף זה`,
  hi: `नोट|ध्यान दें|सावधानी|खतरा|त्वरित तरीका|महत्वपूर्ण|सूचना|याद रखें|प्रतिबंध|सुझाव|समस्या|चेतावनी
वैकल्पिक|आवश्यक|शुरू करने से पहले|इस कार्य के बारे में|प्रक्रिया|परिणाम|समस्या निवारण|उदाहरण|आगे क्या करें
लक्षण|कारण|उपाय|निदान|ज़िम्मेदार|सही होने पर|गलत होने पर|उत्तर
चित्र|तालिका|विकल्प|विवरण|प्रकार|मान|आद्याक्षर|संक्षिप्त रूप|पर्याय|बदलाव का आरंभ|बदलाव का अंत
मूल विषय|पिछला विषय|अगला विषय|संबंधित अवधारणाएँ|संबंधित कार्य|संबंधित संदर्भ|संबंधित जानकारी|पूर्वापेक्षाएँ
विषय-सूची|चित्रों की सूची|तालिकाओं की सूची|अनुक्रमणिका|देखें|यह भी देखें|शब्दावली
पाठ पर जाएँ|बंद करें|आप यहाँ हैं|पिछला और अगला|खोजें|परिणाम|कुछ नहीं मिला। दूसरे शब्द आज़माएँ।|वापस|और
भाषा|संस्करण|सारी सामग्री|एक पृष्ठ में पढ़ें|दस्तावेज़|यहाँ अभी कुछ नहीं है।|पृष्ठ नहीं मिला|यह पृष्ठ दिखाया नहीं जा सकता
वर्शन|वर्तमान वर्शन|कार्य प्रति|यह वर्तमान वर्शन नहीं है।|बदलाव|जोड़ा गया|बदला गया|हटाया गया
इस पृष्ठ पर|अंतिम अपडेट|कॉपी करें|कॉपी किया गया|पूरे आकार में देखें|गहरी थीम|इस पृष्ठ का अभी अनुवाद नहीं हुआ है।
साइन इन करें|साइन आउट करें|यह पृष्ठ पढ़ने के लिए साइन इन करें`,
  hr: `Napomena|Pozor|Oprez|Opasnost|Prečac|Važno|Obavijest|Zapamtite|Ograničenje|Savjet|Problem|Upozorenje
Neobavezno|Obavezno|Prije početka|O ovom zadatku|Postupak|Rezultati|Rješavanje problema|Primjer|Sljedeći koraci
Simptom|Uzrok|Rješenje|Dijagnostika|Odgovorna osoba|Ako je točno|Ako je netočno|Odgovor
Slika|Tablica|Mogućnost|Opis|Vrsta|Vrijednost|Akronim|Kratica|Sinonim|Početak izmjene|Kraj izmjene
Nadređena tema|Prethodna tema|Sljedeća tema|Povezani pojmovi|Povezani zadaci|Povezane reference|Povezane informacije|Preduvjeti
Sadržaj|Popis slika|Popis tablica|Kazalo|Vidi|Vidi i|Pojmovnik
Prijeđi na tekst|Zatvori|Nalazite se ovdje|Prethodno i sljedeće|Pretraživanje|Rezultati|Ništa nije pronađeno. Pokušajte s drugim riječima.|Natrag|Više
Jezik|Izdanje|Sav sadržaj|Čitaj na jednoj stranici|Dokumentacija|Ovdje još nema sadržaja.|Stranica nije pronađena|Stranica se ne može prikazati
Verzija|Trenutačna verzija|Radna kopija|Ovo nije trenutačna verzija.|Promjene|Dodano|Promijenjeno|Uklonjeno
Na ovoj stranici|Posljednje ažuriranje|Kopiraj|Kopirano|Prikaži u punoj veličini|Tamna tema|Ova stranica još nije prevedena.
Prijava|Odjava|Prijavite se da biste pročitali ovu stranicu`,
  hu: `Megjegyzés|Figyelem|Vigyázat|Veszély|Gyors megoldás|Fontos|Értesítés|Ne feledje|Korlátozás|Tipp|Probléma|Figyelmeztetés
Választható|Kötelező|Mielőtt elkezdi|A feladatról|Eljárás|Eredmények|Hibaelhárítás|Példa|További teendők
Jelenség|Ok|Megoldás|Diagnosztika|Felelős|Helyes válasz esetén|Hibás válasz esetén|Válasz
Ábra|Táblázat|Lehetőség|Leírás|Típus|Érték|Betűszó|Rövidítés|Szinonima|Változás kezdete|Változás vége
Szülőtéma|Előző téma|Következő téma|Kapcsolódó fogalmak|Kapcsolódó feladatok|Kapcsolódó referencia|Kapcsolódó információk|Előfeltételek
Tartalom|Ábrák jegyzéke|Táblázatok jegyzéke|Tárgymutató|Lásd|Lásd még|Szójegyzék
Ugrás a szöveghez|Bezárás|Ön itt van|Előző és következő|Keresés|Találatok|Nincs találat. Próbáljon más szavakat.|Vissza|Tovább
Nyelv|Kiadás|Teljes tartalom|Olvasás egy oldalon|Dokumentáció|Itt még nincs tartalom.|Az oldal nem található|Az oldal nem jeleníthető meg
Verzió|Aktuális verzió|Munkapéldány|Ez nem az aktuális verzió.|Változások|Hozzáadva|Módosítva|Eltávolítva
Ezen az oldalon|Utolsó frissítés|Másolás|Másolva|Megtekintés teljes méretben|Sötét téma|Ez az oldal még nincs lefordítva.
Bejelentkezés|Kijelentkezés|Az oldal olvasásához jelentkezzen be`,
  id: `Catatan|Perhatian|Hati-hati|Bahaya|Cara cepat|Penting|Pemberitahuan|Ingat|Batasan|Kiat|Masalah|Peringatan
Opsional|Wajib|Sebelum memulai|Tentang tugas ini|Prosedur|Hasil|Pemecahan masalah|Contoh|Langkah berikutnya
Gejala|Penyebab|Solusi|Diagnosis|Penanggung jawab|Jika benar|Jika salah|Jawaban
Gambar|Tabel|Opsi|Deskripsi|Jenis|Nilai|Akronim|Singkatan|Sinonim|Awal perubahan|Akhir perubahan
Topik induk|Topik sebelumnya|Topik berikutnya|Konsep terkait|Tugas terkait|Referensi terkait|Informasi terkait|Prasyarat
Daftar isi|Daftar gambar|Daftar tabel|Indeks|Lihat|Lihat juga|Glosarium
Langsung ke teks|Tutup|Anda di sini|Sebelumnya dan berikutnya|Cari|Hasil|Tidak ada hasil. Coba kata lain.|Kembali|Lainnya
Bahasa|Edisi|Semua konten|Baca dalam satu halaman|Dokumentasi|Belum ada konten di sini.|Halaman tidak ditemukan|Halaman tidak dapat ditampilkan
Versi|Versi saat ini|Salinan kerja|Ini bukan versi saat ini.|Perubahan|Ditambahkan|Diubah|Dihapus
Di halaman ini|Terakhir diperbarui|Salin|Disalin|Lihat ukuran penuh|Tema gelap|Halaman ini belum diterjemahkan.
Masuk|Keluar|Masuk untuk membaca halaman ini`,
  is: `Athugasemd|Athugið|Varúð|Hætta|Flýtileið|Mikilvægt|Tilkynning|Munið|Takmörkun|Ábending|Vandamál|Viðvörun
Valfrjálst|Áskilið|Áður en hafist er handa|Um þetta verk|Aðferð|Niðurstöður|Bilanaleit|Dæmi|Næstu skref
Einkenni|Orsök|Lausn|Greining|Ábyrgðaraðili|Ef rétt|Ef rangt|Svar
Mynd|Tafla|Valkostur|Lýsing|Gerð|Gildi|Upphafsstafaheiti|Skammstöfun|Samheiti|Upphaf breytingar|Lok breytingar
Yfirefni|Fyrra efni|Næsta efni|Tengd hugtök|Tengd verk|Tengdar tilvísanir|Tengdar upplýsingar|Forsendur
Efnisyfirlit|Myndaskrá|Töfluskrá|Atriðisorðaskrá|Sjá|Sjá einnig|Orðalisti
Fara í textann|Loka|Þú ert hér|Fyrra og næsta|Leita|Niðurstöður|Ekkert fannst. Prófaðu önnur orð.|Til baka|Meira
Tungumál|Afbrigði|Allt efni|Lesa á einni síðu|Handbækur|Hér er ekkert efni enn.|Síðan fannst ekki|Ekki er hægt að birta síðuna
Útgáfa|Núverandi útgáfa|Vinnueintak|Þetta er ekki núverandi útgáfa.|Breytingar|Bætt við|Breytt|Fjarlægt
Á þessari síðu|Síðast uppfært|Afrita|Afritað|Skoða í fullri stærð|Dökkt þema|Þessi síða hefur ekki enn verið þýdd.
Skrá inn|Skrá út|Skráðu þig inn til að lesa þessa síðu`,
  it: `Nota|Da notare|Attenzione|Pericolo|Percorso rapido|Importante|Avviso|Da ricordare|Limitazione|Suggerimento|Problema|Avvertenza
Facoltativo|Obbligatorio|Prima di iniziare|Informazioni su questa attività|Procedura|Risultati|Risoluzione dei problemi|Esempio|Operazioni successive
Sintomo|Causa|Rimedio|Diagnostica|Responsabile|Se corretto|Se errato|Risposta
Figura|Tabella|Opzione|Descrizione|Tipo|Valore|Acronimo|Abbreviazione|Sinonimo|Inizio della modifica|Fine della modifica
Argomento principale|Argomento precedente|Argomento successivo|Concetti correlati|Attività correlate|Riferimenti correlati|Informazioni correlate|Prerequisiti
Indice|Elenco delle figure|Elenco delle tabelle|Indice analitico|Vedi|Vedi anche|Glossario
Vai al testo|Chiudi|Sei qui|Precedente e successivo|Cerca|Risultati|Nessun risultato. Prova con meno parole o con parole diverse.|Indietro|Altro
Lingua|Edizione|Tutti i contenuti|Leggi in una sola pagina|Documentazione|Qui non c’è ancora nulla da leggere.|Pagina non trovata|Impossibile mostrare questa pagina
Versione|Versione attuale|Copia di lavoro|Questa non è la versione attuale.|Modifiche|Aggiunto|Modificato|Rimosso
In questa pagina|Ultimo aggiornamento|Copia|Copiato|Visualizza a grandezza intera|Tema scuro|Questa pagina non è ancora stata tradotta.
Accedi|Esci|Accedi per leggere questa pagina`,
  ja: `注|留意|注意|危険|近道|重要|通知|メモ|制限|ヒント|トラブル|警告
任意|必須|始める前に|このタスクについて|手順|結果|トラブルシューティング|例|次の作業
症状|原因|対処方法|診断|担当者|正解の場合|不正解の場合|解答
図|表|オプション|説明|タイプ|値|頭字語|略語|同義語|変更の始まり|変更の終わり
親トピック|前のトピック|次のトピック|関連概念|関連タスク|関連資料|関連情報|前提条件
目次|図一覧|表一覧|索引|参照|関連項目|用語集
本文へ移動|閉じる|現在位置|前後のページ|検索|検索結果|見つかりませんでした。語を減らすか、別の語をお試しください。|戻る|さらに表示
言語|版|すべての内容|1 ページで読む|ドキュメント|まだコンテンツがありません。|ページが見つかりません|このページは表示できません
バージョン|現在のバージョン|作業コピー|これは現在のバージョンではありません。|変更点|追加|変更|削除
このページの内容|最終更新日|コピー|コピーしました|原寸で表示|ダークテーマ|このページはまだ翻訳されていません。
ログイン|ログアウト|このページを読むにはログインしてください`,
  kk: `Ескертпе|Назар аударыңыз|Абайлаңыз|Қауіп|Жылдам жол|Маңызды|Хабарлама|Есте сақтаңыз|Шектеу|Кеңес|Мәселе|Ескерту
Міндетті емес|Міндетті|Бастамас бұрын|Осы тапсырма туралы|Орындау реті|Нәтижелер|Ақауларды жою|Мысал|Келесі қадамдар
Белгі|Себеп|Шешім|Диагностика|Жауапты|Дұрыс болса|Қате болса|Жауап
Сурет|Кесте|Нұсқа|Сипаттама|Түрі|Мәні|Аббревиатура|Қысқарту|Синоним|Өзгерістің басы|Өзгерістің соңы
Негізгі тақырып|Алдыңғы тақырып|Келесі тақырып|Қатысты ұғымдар|Қатысты тапсырмалар|Қатысты анықтама|Қатысты ақпарат|Алғышарттар
Мазмұны|Суреттер тізімі|Кестелер тізімі|Көрсеткіш|Қараңыз|Тағы қараңыз|Глоссарий
Мәтінге өту|Жабу|Сіз осындасыз|Алдыңғы және келесі|Іздеу|Нәтижелер|Ештеңе табылмады. Басқа сөздерді көріңіз.|Артқа|Тағы
Тіл|Басылым|Барлық мазмұн|Бір бетте оқу|Құжаттама|Мұнда әзірге ештеңе жоқ.|Бет табылмады|Бетті көрсету мүмкін емес
Нұсқа|Ағымдағы нұсқа|Жұмыс көшірмесі|Бұл ағымдағы нұсқа емес.|Өзгерістер|Қосылды|Өзгертілді|Жойылды
Осы бетте|Соңғы жаңарту|Көшіру|Көшірілді|Толық өлшемде көру|Қараңғы тақырып|Бұл бет әлі аударылмаған.
Кіру|Шығу|Бұл бетті оқу үшін жүйеге кіріңіз`,
  ko: `참고|유의|주의|위험|빠른 방법|중요|알림|기억할 사항|제한 사항|팁|문제|경고
선택 사항|필수|시작하기 전에|이 작업 정보|절차|결과|문제 해결|예|다음에 할 일
증상|원인|해결 방법|진단|담당자|정답인 경우|오답인 경우|답
그림|표|옵션|설명|유형|값|두문자어|약어|동의어|변경 시작|변경 끝
상위 주제|이전 주제|다음 주제|관련 개념|관련 작업|관련 참조|관련 정보|전제 조건
목차|그림 목차|표 목차|색인|참조|추가 참조|용어집
본문으로 이동|닫기|현재 위치|이전 및 다음|검색|검색 결과|결과가 없습니다. 다른 단어로 검색해 보세요.|뒤로|더 보기
언어|판|모든 내용|한 페이지로 읽기|문서|아직 내용이 없습니다.|페이지를 찾을 수 없습니다|페이지를 표시할 수 없습니다
버전|현재 버전|작업 사본|현재 버전이 아닙니다.|변경 사항|추가됨|변경됨|삭제됨
이 페이지의 내용|마지막 업데이트|복사|복사됨|원본 크기로 보기|어두운 테마|이 페이지는 아직 번역되지 않았습니다.
로그인|로그아웃|이 페이지를 읽으려면 로그인하세요`,
  lt: `Pastaba|Dėmesio|Atsargiai|Pavojus|Spartusis būdas|Svarbu|Pranešimas|Atminkite|Apribojimas|Patarimas|Problema|Įspėjimas
Neprivaloma|Privaloma|Prieš pradedant|Apie šią užduotį|Procedūra|Rezultatai|Trikčių šalinimas|Pavyzdys|Tolesni veiksmai
Požymis|Priežastis|Sprendimas|Diagnostika|Atsakingas asmuo|Jei teisingai|Jei neteisingai|Atsakymas
Paveikslas|Lentelė|Parinktis|Aprašas|Tipas|Reikšmė|Akronimas|Santrumpa|Sinonimas|Pakeitimo pradžia|Pakeitimo pabaiga
Pirminė tema|Ankstesnė tema|Kita tema|Susijusios sąvokos|Susijusios užduotys|Susijusios nuorodos|Susijusi informacija|Būtinosios sąlygos
Turinys|Paveikslų sąrašas|Lentelių sąrašas|Rodyklė|Žr.|Taip pat žr.|Žodynėlis
Pereiti prie teksto|Uždaryti|Jūs esate čia|Ankstesnis ir kitas|Paieška|Rezultatai|Nieko nerasta. Bandykite kitus žodžius.|Atgal|Daugiau
Kalba|Leidimas|Visas turinys|Skaityti viename puslapyje|Dokumentacija|Čia dar nieko nėra.|Puslapis nerastas|Puslapio parodyti nepavyko
Versija|Dabartinė versija|Darbinė kopija|Tai nėra dabartinė versija.|Pakeitimai|Pridėta|Pakeista|Pašalinta
Šiame puslapyje|Paskutinį kartą atnaujinta|Kopijuoti|Nukopijuota|Rodyti visu dydžiu|Tamsi tema|Šis puslapis dar neišverstas.
Prisijungti|Atsijungti|Norėdami skaityti šį puslapį, prisijunkite`,
  lv: `Piezīme|Ievērībai|Uzmanību|Bīstami|Ātrais veids|Svarīgi|Paziņojums|Atcerieties|Ierobežojums|Padoms|Problēma|Brīdinājums
Neobligāti|Obligāti|Pirms sākšanas|Par šo uzdevumu|Procedūra|Rezultāti|Problēmu novēršana|Piemērs|Nākamās darbības
Pazīme|Cēlonis|Risinājums|Diagnostika|Atbildīgais|Ja pareizi|Ja nepareizi|Atbilde
Attēls|Tabula|Opcija|Apraksts|Tips|Vērtība|Akronīms|Saīsinājums|Sinonīms|Izmaiņu sākums|Izmaiņu beigas
Galvenā tēma|Iepriekšējā tēma|Nākamā tēma|Saistītie jēdzieni|Saistītie uzdevumi|Saistītās atsauces|Saistītā informācija|Priekšnosacījumi
Saturs|Attēlu saraksts|Tabulu saraksts|Alfabētiskais rādītājs|Sk.|Sk. arī|Glosārijs
Pāriet uz tekstu|Aizvērt|Jūs esat šeit|Iepriekšējais un nākamais|Meklēt|Rezultāti|Nekas netika atrasts. Mēģiniet citus vārdus.|Atpakaļ|Vairāk
Valoda|Izdevums|Viss saturs|Lasīt vienā lapā|Dokumentācija|Šeit vēl nekā nav.|Lapa nav atrasta|Lapu nevar parādīt
Versija|Pašreizējā versija|Darba kopija|Šī nav pašreizējā versija.|Izmaiņas|Pievienots|Mainīts|Noņemts
Šajā lapā|Pēdējoreiz atjaunināts|Kopēt|Nokopēts|Skatīt pilnā izmērā|Tumšais motīvs|Šī lapa vēl nav iztulkota.
Pierakstīties|Izrakstīties|Pierakstieties, lai lasītu šo lapu`,
  mk: `Забелешка|Обрнете внимание|Внимание|Опасност|Кратенка|Важно|Известување|Запомнете|Ограничување|Совет|Проблем|Предупредување
Изборно|Задолжително|Пред да започнете|За оваа задача|Постапка|Резултати|Решавање проблеми|Пример|Следни чекори
Симптом|Причина|Решение|Дијагностика|Одговорно лице|Ако е точно|Ако е неточно|Одговор
Слика|Табела|Опција|Опис|Тип|Вредност|Акроним|Скратеница|Синоним|Почеток на измената|Крај на измената
Надредена тема|Претходна тема|Следна тема|Поврзани поими|Поврзани задачи|Поврзани референци|Поврзани информации|Предуслови
Содржина|Список на слики|Список на табели|Индекс|Види|Види и|Поимник
Оди на текстот|Затвори|Вие сте тука|Претходно и следно|Пребарување|Резултати|Ништо не е најдено. Обидете се со други зборови.|Назад|Повеќе
Јазик|Издание|Сета содржина|Читај на една страница|Документација|Тука сè уште нема ништо.|Страницата не е најдена|Страницата не може да се прикаже
Верзија|Тековна верзија|Работна копија|Ова не е тековната верзија.|Промени|Додадено|Изменето|Отстрането
На оваа страница|Последно ажурирање|Копирај|Копирано|Прикажи во целосна големина|Темна тема|Оваа страница сè уште не е преведена.
Најава|Одјава|Најавете се за да ја прочитате оваа страница`,
  ms: `Nota|Perhatian|Awas|Bahaya|Cara pantas|Penting|Notis|Ingat|Sekatan|Petua|Masalah|Amaran
Pilihan|Wajib|Sebelum anda mula|Tentang tugas ini|Prosedur|Hasil|Penyelesaian masalah|Contoh|Langkah seterusnya
Gejala|Punca|Penyelesaian|Diagnosis|Pihak bertanggungjawab|Jika betul|Jika salah|Jawapan
Rajah|Jadual|Pilihan|Perihalan|Jenis|Nilai|Akronim|Singkatan|Sinonim|Mula perubahan|Tamat perubahan
Topik induk|Topik sebelumnya|Topik seterusnya|Konsep berkaitan|Tugas berkaitan|Rujukan berkaitan|Maklumat berkaitan|Prasyarat
Kandungan|Senarai rajah|Senarai jadual|Indeks|Lihat|Lihat juga|Glosari
Langkau ke teks|Tutup|Anda di sini|Sebelumnya dan seterusnya|Cari|Hasil|Tiada hasil. Cuba perkataan lain.|Kembali|Lagi
Bahasa|Edisi|Semua kandungan|Baca dalam satu halaman|Dokumentasi|Belum ada kandungan di sini.|Halaman tidak ditemui|Halaman tidak dapat dipaparkan
Versi|Versi semasa|Salinan kerja|Ini bukan versi semasa.|Perubahan|Ditambah|Diubah|Dialih keluar
Pada halaman ini|Kemas kini terakhir|Salin|Disalin|Lihat saiz penuh|Tema gelap|Halaman ini belum diterjemahkan.
Log masuk|Log keluar|Log masuk untuk membaca halaman ini`,
  nl: `Opmerking|Attentie|Voorzichtig|Gevaar|Snelle manier|Belangrijk|Let op|Onthoud|Beperking|Tip|Probleem|Waarschuwing
Optioneel|Verplicht|Voordat u begint|Over deze taak|Procedure|Resultaten|Problemen oplossen|Voorbeeld|Volgende stappen
Symptoom|Oorzaak|Oplossing|Diagnose|Verantwoordelijke|Indien juist|Indien onjuist|Antwoord
Figuur|Tabel|Optie|Beschrijving|Type|Waarde|Acroniem|Afkorting|Synoniem|Begin van wijziging|Einde van wijziging
Bovenliggend onderwerp|Vorig onderwerp|Volgend onderwerp|Verwante concepten|Verwante taken|Verwante naslag|Verwante informatie|Vereisten
Inhoud|Lijst van figuren|Lijst van tabellen|Register|Zie|Zie ook|Woordenlijst
Naar de tekst|Sluiten|U bent hier|Vorige en volgende|Zoeken|Resultaten|Niets gevonden. Probeer andere woorden.|Terug|Meer
Taal|Editie|Alle inhoud|Als één pagina lezen|Documentatie|Hier is nog niets te lezen.|Pagina niet gevonden|Deze pagina kan niet worden getoond
Versie|Huidige versie|Werkkopie|Dit is niet de huidige versie.|Wijzigingen|Toegevoegd|Gewijzigd|Verwijderd
Op deze pagina|Laatst bijgewerkt|Kopiëren|Gekopieerd|Op ware grootte bekijken|Donker thema|Deze pagina is nog niet vertaald.
Inloggen|Uitloggen|Log in om deze pagina te lezen`,
  no: `Merknad|Obs|Forsiktig|Fare|Snarvei|Viktig|Merk|Husk|Begrensning|Tips|Problem|Advarsel
Valgfritt|Påkrevd|Før du begynner|Om denne oppgaven|Fremgangsmåte|Resultater|Feilsøking|Eksempel|Neste trinn
Symptom|Årsak|Løsning|Diagnose|Ansvarlig|Ved riktig svar|Ved feil svar|Svar
Figur|Tabell|Alternativ|Beskrivelse|Type|Verdi|Akronym|Forkortelse|Synonym|Start på endring|Slutt på endring
Overordnet emne|Forrige emne|Neste emne|Relaterte begreper|Relaterte oppgaver|Relaterte referanser|Relatert informasjon|Forutsetninger
Innhold|Figurliste|Tabelliste|Stikkordregister|Se|Se også|Ordliste
Gå til teksten|Lukk|Du er her|Forrige og neste|Søk|Resultater|Ingenting ble funnet. Prøv andre ord.|Tilbake|Mer
Språk|Utgave|Alt innhold|Les som én side|Dokumentasjon|Her er det ingenting å lese ennå.|Fant ikke siden|Siden kan ikke vises
Versjon|Gjeldende versjon|Arbeidskopi|Dette er ikke gjeldende versjon.|Endringer|Lagt til|Endret|Fjernet
På denne siden|Sist oppdatert|Kopier|Kopiert|Vis i full størrelse|Mørkt tema|Denne siden er ikke oversatt ennå.
Logg inn|Logg ut|Logg inn for å lese denne siden`,
  pl: `Uwaga|Zwróć uwagę|Przestroga|Niebezpieczeństwo|Szybki sposób|Ważne|Informacja|Pamiętaj|Ograniczenie|Wskazówka|Problem|Ostrzeżenie
Opcjonalnie|Wymagane|Zanim zaczniesz|O tym zadaniu|Procedura|Wyniki|Rozwiązywanie problemów|Przykład|Co dalej
Objaw|Przyczyna|Rozwiązanie|Diagnostyka|Osoba odpowiedzialna|Jeśli poprawnie|Jeśli błędnie|Odpowiedź
Rysunek|Tabela|Opcja|Opis|Typ|Wartość|Akronim|Skrót|Synonim|Początek zmiany|Koniec zmiany
Temat nadrzędny|Poprzedni temat|Następny temat|Powiązane pojęcia|Powiązane zadania|Powiązane materiały|Powiązane informacje|Wymagania wstępne
Spis treści|Spis rysunków|Spis tabel|Indeks|Zobacz|Zobacz też|Słownik
Przejdź do tekstu|Zamknij|Jesteś tutaj|Poprzedni i następny|Szukaj|Wyniki|Nic nie znaleziono. Spróbuj innych słów.|Wstecz|Więcej
Język|Wydanie|Cała treść|Czytaj na jednej stronie|Dokumentacja|Nie ma tu jeszcze treści.|Nie znaleziono strony|Nie można wyświetlić strony
Wersja|Bieżąca wersja|Kopia robocza|To nie jest bieżąca wersja.|Zmiany|Dodano|Zmieniono|Usunięto
Na tej stronie|Ostatnia aktualizacja|Kopiuj|Skopiowano|Pokaż w pełnym rozmiarze|Ciemny motyw|Ta strona nie została jeszcze przetłumaczona.
Zaloguj się|Wyloguj się|Zaloguj się, aby przeczytać tę stronę`,
  pt: `Nota|Observe|Cuidado|Perigo|Atalho|Importante|Aviso|Lembre-se|Restrição|Dica|Problema|Atenção
Opcional|Obrigatório|Antes de começar|Sobre esta tarefa|Procedimento|Resultados|Resolução de problemas|Exemplo|O que fazer a seguir
Sintoma|Causa|Solução|Diagnóstico|Responsável|Se correto|Se incorreto|Resposta
Figura|Tabela|Opção|Descrição|Tipo|Valor|Sigla|Abreviatura|Sinônimo|Início da alteração|Fim da alteração
Tópico principal|Tópico anterior|Próximo tópico|Conceitos relacionados|Tarefas relacionadas|Referências relacionadas|Informações relacionadas|Pré-requisitos
Sumário|Lista de figuras|Lista de tabelas|Índice remissivo|Ver|Ver também|Glossário
Ir para o texto|Fechar|Você está aqui|Anterior e próximo|Pesquisar|Resultados|Nada foi encontrado. Tente menos palavras ou outras palavras.|Voltar|Mais
Idioma|Edição|Todo o conteúdo|Ler em uma só página|Documentação|Ainda não há nada para ler aqui.|Página não encontrada|Não é possível mostrar esta página
Versão|Versão atual|Cópia de trabalho|Esta não é a versão atual.|Alterações|Adicionado|Alterado|Removido
Nesta página|Última atualização|Copiar|Copiado|Ver em tamanho real|Tema escuro|Esta página ainda não foi traduzida.
Entrar|Sair|Entre para ler esta página`,
  ro: `Notă|Luați aminte|Atenție|Pericol|Cale rapidă|Important|Notificare|Rețineți|Restricție|Sfat|Problemă|Avertisment
Opțional|Obligatoriu|Înainte de a începe|Despre această sarcină|Procedură|Rezultate|Depanare|Exemplu|Pașii următori
Simptom|Cauză|Remediu|Diagnosticare|Responsabil|Dacă este corect|Dacă este greșit|Răspuns
Figura|Tabelul|Opțiune|Descriere|Tip|Valoare|Acronim|Abreviere|Sinonim|Începutul modificării|Sfârșitul modificării
Subiect părinte|Subiectul anterior|Subiectul următor|Concepte conexe|Sarcini conexe|Referințe conexe|Informații conexe|Cerințe preliminare
Cuprins|Lista figurilor|Lista tabelelor|Index|Vezi|Vezi și|Glosar
Salt la text|Închide|Sunteți aici|Anterior și următor|Căutare|Rezultate|Nu s-a găsit nimic. Încercați alte cuvinte.|Înapoi|Mai mult
Limbă|Ediție|Tot conținutul|Citește pe o singură pagină|Documentație|Aici nu este încă nimic.|Pagina nu a fost găsită|Pagina nu poate fi afișată
Versiune|Versiunea curentă|Copie de lucru|Aceasta nu este versiunea curentă.|Modificări|Adăugat|Modificat|Eliminat
Pe această pagină|Ultima actualizare|Copiază|Copiat|Afișează la dimensiune completă|Temă întunecată|Această pagină nu a fost încă tradusă.
Conectare|Deconectare|Conectați-vă pentru a citi această pagină`,
  ru: `Примечание|Обратите внимание|Внимание|Опасность|Быстрый способ|Важно|Уведомление|Помните|Ограничение|Совет|Проблема|Предупреждение
Необязательно|Обязательно|Перед началом|Об этой задаче|Порядок действий|Результаты|Устранение неполадок|Пример|Дальнейшие действия
Признак|Причина|Решение|Диагностика|Ответственный|Если верно|Если неверно|Ответ
Рисунок|Таблица|Вариант|Описание|Тип|Значение|Аббревиатура|Сокращение|Синоним|Начало изменения|Конец изменения
Родительская тема|Предыдущая тема|Следующая тема|Связанные понятия|Связанные задачи|Связанные справочные материалы|Связанная информация|Предварительные условия
Содержание|Список рисунков|Список таблиц|Предметный указатель|См.|См. также|Глоссарий
Перейти к тексту|Закрыть|Вы здесь|Назад и далее|Поиск|Результаты|Ничего не найдено. Попробуйте другие слова.|Назад|Ещё
Язык|Издание|Всё содержимое|Читать на одной странице|Документация|Здесь пока ничего нет.|Страница не найдена|Не удаётся показать страницу
Версия|Текущая версия|Рабочая копия|Это не текущая версия.|Изменения|Добавлено|Изменено|Удалено
На этой странице|Последнее обновление|Копировать|Скопировано|Показать в полном размере|Тёмная тема|Эта страница ещё не переведена.
Войти|Выйти|Войдите, чтобы прочитать эту страницу`,
  sk: `Poznámka|Pozor|Upozornenie|Nebezpečenstvo|Rýchly postup|Dôležité|Oznámenie|Pamätajte|Obmedzenie|Tip|Problém|Varovanie
Voliteľné|Povinné|Skôr než začnete|O tejto úlohe|Postup|Výsledky|Riešenie problémov|Príklad|Ďalšie kroky
Príznak|Príčina|Náprava|Diagnostika|Zodpovedná osoba|Pri správnej odpovedi|Pri nesprávnej odpovedi|Odpoveď
Obrázok|Tabuľka|Možnosť|Opis|Typ|Hodnota|Akronym|Skratka|Synonymum|Začiatok zmeny|Koniec zmeny
Nadradená téma|Predchádzajúca téma|Ďalšia téma|Súvisiace pojmy|Súvisiace úlohy|Súvisiace referencie|Súvisiace informácie|Predpoklady
Obsah|Zoznam obrázkov|Zoznam tabuliek|Register|Pozri|Pozri aj|Slovník pojmov
Prejsť na text|Zavrieť|Nachádzate sa tu|Predchádzajúce a ďalšie|Hľadať|Výsledky|Nič sa nenašlo. Skúste iné slová.|Späť|Viac
Jazyk|Vydanie|Celý obsah|Čítať na jednej stránke|Dokumentácia|Zatiaľ tu nič nie je.|Stránka sa nenašla|Stránku nemožno zobraziť
Verzia|Aktuálna verzia|Pracovná kópia|Toto nie je aktuálna verzia.|Zmeny|Pridané|Zmenené|Odstránené
Na tejto stránke|Posledná aktualizácia|Kopírovať|Skopírované|Zobraziť v plnej veľkosti|Tmavý motív|Táto stránka zatiaľ nie je preložená.
Prihlásiť sa|Odhlásiť sa|Ak chcete čítať túto stránku, prihláste sa`,
  sl: `Opomba|Pozor|Previdno|Nevarnost|Bližnjica|Pomembno|Obvestilo|Ne pozabite|Omejitev|Nasvet|Težava|Opozorilo
Izbirno|Obvezno|Preden začnete|O tem opravilu|Postopek|Rezultati|Odpravljanje težav|Primer|Naslednji koraki
Simptom|Vzrok|Rešitev|Diagnostika|Odgovorna oseba|Če je pravilno|Če je napačno|Odgovor
Slika|Tabela|Možnost|Opis|Vrsta|Vrednost|Kratica|Okrajšava|Sopomenka|Začetek spremembe|Konec spremembe
Nadrejena tema|Prejšnja tema|Naslednja tema|Sorodni pojmi|Sorodna opravila|Sorodni sklici|Sorodne informacije|Predpogoji
Vsebina|Seznam slik|Seznam tabel|Stvarno kazalo|Glejte|Glejte tudi|Slovar
Skoči na besedilo|Zapri|Tukaj ste|Prejšnje in naslednje|Iskanje|Rezultati|Ni zadetkov. Poskusite z drugimi besedami.|Nazaj|Več
Jezik|Izdaja|Vsa vsebina|Beri na eni strani|Dokumentacija|Tukaj še ni vsebine.|Strani ni mogoče najti|Strani ni mogoče prikazati
Različica|Trenutna različica|Delovna kopija|To ni trenutna različica.|Spremembe|Dodano|Spremenjeno|Odstranjeno
Na tej strani|Zadnja posodobitev|Kopiraj|Kopirano|Prikaži v polni velikosti|Temna tema|Ta stran še ni prevedena.
Prijava|Odjava|Za branje te strani se prijavite`,
  sr: `Напомена|Пажња|Опрез|Опасност|Пречица|Важно|Обавештење|Запамтите|Ограничење|Савет|Проблем|Упозорење
Необавезно|Обавезно|Пре почетка|О овом задатку|Поступак|Резултати|Решавање проблема|Пример|Следећи кораци
Симптом|Узрок|Решење|Дијагностика|Одговорно лице|Ако је тачно|Ако је нетачно|Одговор
Слика|Табела|Опција|Опис|Тип|Вредност|Акроним|Скраћеница|Синоним|Почетак измене|Крај измене
Надређена тема|Претходна тема|Следећа тема|Повезани појмови|Повезани задаци|Повезане референце|Повезане информације|Предуслови
Садржај|Списак слика|Списак табела|Индекс|Види|Види и|Речник
Пређи на текст|Затвори|Налазите се овде|Претходно и следеће|Претрага|Резултати|Ништа није пронађено. Покушајте са другим речима.|Назад|Више
Језик|Издање|Сав садржај|Читај на једној страници|Документација|Овде још нема садржаја.|Страница није пронађена|Страница не може да се прикаже
Верзија|Тренутна верзија|Радна копија|Ово није тренутна верзија.|Измене|Додато|Измењено|Уклоњено
На овој страници|Последње ажурирање|Копирај|Копирано|Прикажи у пуној величини|Тамна тема|Ова страница још није преведена.
Пријава|Одјава|Пријавите се да бисте прочитали ову страницу`,
  'sr-latn': `Napomena|Pažnja|Oprez|Opasnost|Prečica|Važno|Obaveštenje|Zapamtite|Ograničenje|Savet|Problem|Upozorenje
Neobavezno|Obavezno|Pre početka|O ovom zadatku|Postupak|Rezultati|Rešavanje problema|Primer|Sledeći koraci
Simptom|Uzrok|Rešenje|Dijagnostika|Odgovorno lice|Ako je tačno|Ako je netačno|Odgovor
Slika|Tabela|Opcija|Opis|Tip|Vrednost|Akronim|Skraćenica|Sinonim|Početak izmene|Kraj izmene
Nadređena tema|Prethodna tema|Sledeća tema|Povezani pojmovi|Povezani zadaci|Povezane reference|Povezane informacije|Preduslovi
Sadržaj|Spisak slika|Spisak tabela|Indeks|Vidi|Vidi i|Rečnik
Pređi na tekst|Zatvori|Nalazite se ovde|Prethodno i sledeće|Pretraga|Rezultati|Ništa nije pronađeno. Pokušajte sa drugim rečima.|Nazad|Više
Jezik|Izdanje|Sav sadržaj|Čitaj na jednoj stranici|Dokumentacija|Ovde još nema sadržaja.|Stranica nije pronađena|Stranica ne može da se prikaže
Verzija|Trenutna verzija|Radna kopija|Ovo nije trenutna verzija.|Izmene|Dodato|Izmenjeno|Uklonjeno
Na ovoj stranici|Poslednje ažuriranje|Kopiraj|Kopirano|Prikaži u punoj veličini|Tamna tema|Ova stranica još nije prevedena.
Prijava|Odjava|Prijavite se da biste pročitali ovu stranicu`,
  sv: `Anmärkning|Observera|Försiktighet|Fara|Genväg|Viktigt|Obs|Kom ihåg|Begränsning|Tips|Problem|Varning
Valfritt|Obligatoriskt|Innan du börjar|Om den här uppgiften|Gör så här|Resultat|Felsökning|Exempel|Nästa steg
Symtom|Orsak|Åtgärd|Diagnos|Ansvarig|Vid rätt svar|Vid fel svar|Svar
Figur|Tabell|Alternativ|Beskrivning|Typ|Värde|Akronym|Förkortning|Synonym|Början på ändring|Slut på ändring
Överordnat avsnitt|Föregående avsnitt|Nästa avsnitt|Relaterade begrepp|Relaterade uppgifter|Relaterade referenser|Relaterad information|Förutsättningar
Innehåll|Figurförteckning|Tabellförteckning|Sakregister|Se|Se även|Ordlista
Gå till texten|Stäng|Du är här|Föregående och nästa|Sök|Resultat|Inget hittades. Prova andra ord.|Tillbaka|Mer
Språk|Utgåva|Allt innehåll|Läs som en sida|Dokumentation|Här finns inget att läsa ännu.|Sidan hittades inte|Sidan kan inte visas
Version|Aktuell version|Arbetskopia|Det här är inte den aktuella versionen.|Ändringar|Tillagt|Ändrat|Borttaget
På den här sidan|Senast uppdaterad|Kopiera|Kopierat|Visa i full storlek|Mörkt tema|Den här sidan är inte översatt ännu.
Logga in|Logga ut|Logga in för att läsa den här sidan`,
  th: `หมายเหตุ|โปรดทราบ|ข้อควรระวัง|อันตราย|วิธีลัด|สำคัญ|ข้อสังเกต|โปรดจำ|ข้อจำกัด|เคล็ดลับ|ปัญหา|คำเตือน
ไม่บังคับ|จำเป็น|ก่อนเริ่มต้น|เกี่ยวกับงานนี้|ขั้นตอน|ผลลัพธ์|การแก้ไขปัญหา|ตัวอย่าง|ขั้นตอนถัดไป
อาการ|สาเหตุ|วิธีแก้ไข|การวินิจฉัย|ผู้รับผิดชอบ|หากตอบถูก|หากตอบผิด|คำตอบ
รูปที่|ตารางที่|ตัวเลือก|คำอธิบาย|ประเภท|ค่า|อักษรย่อ|คำย่อ|คำพ้อง|เริ่มการเปลี่ยนแปลง|สิ้นสุดการเปลี่ยนแปลง
หัวข้อหลัก|หัวข้อก่อนหน้า|หัวข้อถัดไป|แนวคิดที่เกี่ยวข้อง|งานที่เกี่ยวข้อง|ข้อมูลอ้างอิงที่เกี่ยวข้อง|ข้อมูลที่เกี่ยวข้อง|ข้อกำหนดเบื้องต้น
สารบัญ|สารบัญรูป|สารบัญตาราง|ดัชนี|ดู|ดูเพิ่มเติม|อภิธานศัพท์
ข้ามไปที่เนื้อหา|ปิด|คุณอยู่ที่นี่|ก่อนหน้าและถัดไป|ค้นหา|ผลการค้นหา|ไม่พบข้อมูล ลองใช้คำอื่น|ย้อนกลับ|เพิ่มเติม
ภาษา|ฉบับ|เนื้อหาทั้งหมด|อ่านในหน้าเดียว|เอกสาร|ยังไม่มีเนื้อหา|ไม่พบหน้านี้|ไม่สามารถแสดงหน้านี้ได้
เวอร์ชัน|เวอร์ชันปัจจุบัน|สำเนาที่ใช้ทำงาน|นี่ไม่ใช่เวอร์ชันปัจจุบัน|การเปลี่ยนแปลง|เพิ่มแล้ว|เปลี่ยนแล้ว|ลบแล้ว
ในหน้านี้|อัปเดตล่าสุด|คัดลอก|คัดลอกแล้ว|ดูขนาดเต็ม|ธีมมืด|หน้านี้ยังไม่ได้รับการแปล
ลงชื่อเข้าใช้|ออกจากระบบ|ลงชื่อเข้าใช้เพื่ออ่านหน้านี้`,
  tr: `Not|Dikkat edin|Dikkat|Tehlike|Kısa yol|Önemli|Duyuru|Unutmayın|Kısıtlama|İpucu|Sorun|Uyarı
İsteğe bağlı|Zorunlu|Başlamadan önce|Bu görev hakkında|Yordam|Sonuçlar|Sorun giderme|Örnek|Sonraki adımlar
Belirti|Neden|Çözüm|Tanılama|Sorumlu|Doğruysa|Yanlışsa|Yanıt
Şekil|Tablo|Seçenek|Açıklama|Tür|Değer|Kısa ad|Kısaltma|Eş anlamlı|Değişiklik başlangıcı|Değişiklik sonu
Üst konu|Önceki konu|Sonraki konu|İlgili kavramlar|İlgili görevler|İlgili başvurular|İlgili bilgiler|Ön koşullar
İçindekiler|Şekil listesi|Tablo listesi|Dizin|Bkz.|Ayrıca bkz.|Sözlük
Metne geç|Kapat|Buradasınız|Önceki ve sonraki|Ara|Sonuçlar|Sonuç bulunamadı. Başka sözcükler deneyin.|Geri|Daha fazla
Dil|Varyant|Tüm içerik|Tek sayfada oku|Belgeler|Burada henüz içerik yok.|Sayfa bulunamadı|Bu sayfa gösterilemiyor
Sürüm|Güncel sürüm|Çalışma kopyası|Bu, güncel sürüm değil.|Değişiklikler|Eklendi|Değiştirildi|Kaldırıldı
Bu sayfada|Son güncelleme|Kopyala|Kopyalandı|Tam boyutta görüntüle|Koyu tema|Bu sayfa henüz çevrilmedi.
Oturum aç|Oturumu kapat|Bu sayfayı okumak için oturum açın`,
  uk: `Примітка|Увага|Обережно|Небезпека|Швидкий спосіб|Важливо|Повідомлення|Пам’ятайте|Обмеження|Порада|Проблема|Попередження
Необов’язково|Обов’язково|Перед початком|Про це завдання|Порядок дій|Результати|Усунення несправностей|Приклад|Подальші дії
Ознака|Причина|Рішення|Діагностика|Відповідальний|Якщо правильно|Якщо неправильно|Відповідь
Рисунок|Таблиця|Варіант|Опис|Тип|Значення|Абревіатура|Скорочення|Синонім|Початок зміни|Кінець зміни
Батьківська тема|Попередня тема|Наступна тема|Пов’язані поняття|Пов’язані завдання|Пов’язані довідки|Пов’язана інформація|Передумови
Зміст|Список рисунків|Список таблиць|Покажчик|Див.|Див. також|Глосарій
Перейти до тексту|Закрити|Ви тут|Назад і далі|Пошук|Результати|Нічого не знайдено. Спробуйте інші слова.|Назад|Ще
Мова|Видання|Увесь вміст|Читати на одній сторінці|Документація|Тут поки нічого немає.|Сторінку не знайдено|Не вдається показати сторінку
Версія|Поточна версія|Робоча копія|Це не поточна версія.|Зміни|Додано|Змінено|Вилучено
На цій сторінці|Останнє оновлення|Копіювати|Скопійовано|Показати в повному розмірі|Темна тема|Цю сторінку ще не перекладено.
Увійти|Вийти|Увійдіть, щоб прочитати цю сторінку`,
  ur: `نوٹ|توجہ|احتیاط|خطرہ|فوری طریقہ|اہم|اطلاع|یاد رکھیں|پابندی|مشورہ|مسئلہ|انتباہ
اختیاری|لازمی|شروع کرنے سے پہلے|اس کام کے بارے میں|طریقۂ کار|نتائج|مسائل کا حل|مثال|اگلے اقدامات
علامت|وجہ|حل|تشخیص|ذمہ دار|درست ہونے پر|غلط ہونے پر|جواب
شکل|جدول|اختیار|تفصیل|قسم|قدر|سرنامیہ|مخفف|مترادف|تبدیلی کا آغاز|تبدیلی کا اختتام
بنیادی موضوع|پچھلا موضوع|اگلا موضوع|متعلقہ تصورات|متعلقہ کام|متعلقہ حوالہ|متعلقہ معلومات|پیشگی شرائط
فہرست|اشکال کی فہرست|جداول کی فہرست|اشاریہ|دیکھیں|مزید دیکھیں|فرہنگ
متن پر جائیں|بند کریں|آپ یہاں ہیں|پچھلا اور اگلا|تلاش|نتائج|کچھ نہیں ملا۔ دوسرے الفاظ آزمائیں۔|واپس|مزید
زبان|ایڈیشن|تمام مواد|ایک صفحے میں پڑھیں|دستاویزات|یہاں ابھی کچھ نہیں ہے۔|صفحہ نہیں ملا|یہ صفحہ دکھایا نہیں جا سکتا
ورژن|موجودہ ورژن|زیرِ کار نقل|یہ موجودہ ورژن نہیں ہے۔|تبدیلیاں|شامل کیا گیا|تبدیل کیا گیا|ہٹا دیا گیا
اس صفحے پر|آخری تازہ کاری|کاپی کریں|کاپی ہو گیا|پورے سائز میں دیکھیں|گہری تھیم|اس صفحے کا ابھی ترجمہ نہیں ہوا۔
سائن ان کریں|سائن آؤٹ کریں|یہ صفحہ پڑھنے کے لیے سائن ان کریں`,
  vi: `Ghi chú|Chú ý|Thận trọng|Nguy hiểm|Cách nhanh|Quan trọng|Lưu ý|Ghi nhớ|Hạn chế|Mẹo|Sự cố|Cảnh báo
Tùy chọn|Bắt buộc|Trước khi bắt đầu|Về tác vụ này|Quy trình|Kết quả|Khắc phục sự cố|Ví dụ|Bước tiếp theo
Triệu chứng|Nguyên nhân|Cách khắc phục|Chẩn đoán|Người phụ trách|Nếu đúng|Nếu sai|Đáp án
Hình|Bảng|Tùy chọn|Mô tả|Loại|Giá trị|Từ viết tắt|Dạng viết tắt|Từ đồng nghĩa|Bắt đầu thay đổi|Kết thúc thay đổi
Chủ đề cấp trên|Chủ đề trước|Chủ đề tiếp theo|Khái niệm liên quan|Tác vụ liên quan|Tham khảo liên quan|Thông tin liên quan|Điều kiện tiên quyết
Mục lục|Danh sách hình|Danh sách bảng|Chỉ mục|Xem|Xem thêm|Bảng thuật ngữ
Chuyển đến nội dung|Đóng|Bạn đang ở đây|Trước và sau|Tìm kiếm|Kết quả|Không tìm thấy gì. Hãy thử từ khác.|Quay lại|Thêm
Ngôn ngữ|Ấn bản|Toàn bộ nội dung|Đọc trên một trang|Tài liệu|Chưa có nội dung.|Không tìm thấy trang|Không thể hiển thị trang này
Phiên bản|Phiên bản hiện tại|Bản đang soạn|Đây không phải là phiên bản hiện tại.|Thay đổi|Đã thêm|Đã sửa|Đã xóa
Trên trang này|Cập nhật lần cuối|Sao chép|Đã sao chép|Xem kích thước đầy đủ|Giao diện tối|Trang này chưa được dịch.
Đăng nhập|Đăng xuất|Đăng nhập để đọc trang này`,
  zh: `注|留意|注意|危险|捷径|重要|须知|切记|限制|提示|故障|警告
可选|必需|开始之前|关于此任务|操作步骤|结果|故障排除|示例|后续操作
现象|原因|解决方法|诊断|负责人|回答正确时|回答错误时|答案
图|表|选项|描述|类型|值|首字母缩略词|缩写|同义词|更改开始|更改结束
父主题|上一主题|下一主题|相关概念|相关任务|相关参考|相关信息|先决条件
目录|插图目录|表格目录|索引|参见|另请参见|术语表
跳到正文|关闭|当前位置|上一页和下一页|搜索|搜索结果|未找到任何内容。请减少或更换关键词。|返回|更多
语言|版别|全部内容|在单页中阅读|文档|这里还没有内容。|找不到页面|无法显示此页面
版本|当前版本|工作副本|这不是当前版本。|变更|已添加|已更改|已删除
本页内容|最后更新|复制|已复制|查看原图|深色主题|此页面尚未翻译。
登录|退出登录|请登录以阅读此页面`,
  'zh-hant': `註|留意|注意|危險|捷徑|重要|須知|切記|限制|提示|問題|警告
選用|必要|開始之前|關於此作業|操作步驟|結果|疑難排解|範例|後續步驟
狀況|原因|解決方法|診斷|負責人|回答正確時|回答錯誤時|答案
圖|表|選項|說明|類型|值|首字母縮寫|縮寫|同義詞|變更開始|變更結束
上層主題|上一個主題|下一個主題|相關概念|相關作業|相關參考|相關資訊|先決條件
目錄|圖目錄|表目錄|索引|請參閱|另請參閱|詞彙表
跳至內文|關閉|目前位置|上一頁和下一頁|搜尋|搜尋結果|找不到任何內容。請減少或更換關鍵字。|返回|更多
語言|版別|全部內容|以單頁閱讀|說明文件|這裡還沒有內容。|找不到頁面|無法顯示此頁面
版本|目前版本|工作副本|這不是目前的版本。|變更|已新增|已變更|已移除
本頁內容|最後更新|複製|已複製|檢視原圖|深色主題|此頁面尚未翻譯。
登入|登出|請登入以閱讀此頁面`,
};
